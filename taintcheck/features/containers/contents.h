/* Reads from a container where its elements lie. */
#pragma once

#include "base/mark.h"
#include "base/range.h"
#include "objects/dwarf/table.h"

typedef struct {
   Pointer buffer; /* its start; for a deque, that of one node */
   Range elements; /* what may be accessed in the buffer; this takes in a string's terminator */
   SizeT size;     /* in bytes, as is the next */
   SizeT capacity; /* of the buffer */
} Contents;

/* Any other value of `near` is an address. */
enum { NEAR_FRONT, NEAR_BACK };

/* The object must be readable. False if it makes no sense, as while it is being built. A deque has
   many buffers, and this gives the first or the last if it holds `near`; else False. */
Bool read_contents(const TableContainer *type, Pointer place, Addr near, Contents *contents);

/* The offsets of up to two words of the container, whose sum changes with its size. Returns how
   many there are. */
UInt words_to_watch(const TableContainer *type, UInt offsets[2]);

static inline Bool is_string(const TableContainer *type) {
   return type->kind == CONTAINER_STRING || type->kind == CONTAINER_PACKED_STRING;
}

static inline Bool is_deque(const TableContainer *type) {
   return type->kind == CONTAINER_DEQUE || type->kind == CONTAINER_COUNTED_DEQUE;
}

static inline Bool is_view(const TableContainer *type) {
   return type->kind == CONTAINER_VIEW || type->kind == CONTAINER_FIXED_VIEW;
}

static inline Bool can_change_size(const TableContainer *type) {
   return type->kind != CONTAINER_ARRAY && !is_view(type);
}
