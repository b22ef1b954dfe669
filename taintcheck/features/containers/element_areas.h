/* The areas that hold a container's elements. An accessor such as operator[] gives its result the
   mark of such an area, whose extent ends at the container's size.

   An area belongs to a buffer, so it follows a move or a swap. Its extent may be out of date, since
   optimised code changes containers unseen. One that is too long only misses a fault. One that is
   too short fails a check, and the container is read again before anything is reported. */
#pragma once

#include "areas/parts.h"
#include "features/containers/contents.h"

typedef struct {
   const TableContainer *type;
   Addr method;       /* an address in the one that was last called */
   Pointer container; /* that had the buffer then */
   /* A result of an index that was out of range gets an area of its own. This is the latest; 0 in
    * the container's usual area. */
   Addr stray;
   /* Correct code may walk on beyond its elements, so only the stray is reported. */
   Bool is_loose;
} ElementArea;

/* The Part of an array or a view has its size in its shape, from this bit on. */
enum { SHAPE_SIZE_SHIFT = 8 };

ElementArea *element_area_of(const Part *part);

/* For a container that can_change_size. False if it has ended, or does not have the buffer. */
Bool read_if_owner(const Part *part, Pointer container, Contents *contents);

static inline Bool read_again(const Part *part, Contents *contents) {
   return read_if_owner(part, element_area_of(part)->container, contents);
}

void set_elements(const Part *part, Range range);

/* What an accessor last gave for one container. Generated code reuses it while nothing has
   changed. */
typedef struct {
   UWord key;
   UWord watched;    /* the sum of its words_to_watch */
   Mark given, mark; /* a result with either gets the second */
   Range elements;
   Mark area; /* the latest, even once `mark` no longer holds */
} __attribute__((aligned(64))) Memo;

enum { MEMO_BITS = 11 };
#define MEMO_FACTOR 0x9E3779B97F4A7C15ULL
extern Memo memos[1 << MEMO_BITS];

/* An array shares its address with its first element, which may be a container too. */
static inline UWord key_offset(const TableContainer *type) {
   return type && type->kind == CONTAINER_ARRAY ? (UWord)type->size << 44 : 0;
}

/* Generated code calls these as the method at `ip` returns. The first sets `mark_for_result`. */
extern Mark mark_for_result;
void after_accessor(Addr container, Mark container_mark, Addr result, Mark given, Addr caller,
                    Addr ip);
void after_shrinking(Addr container, Mark container_mark, Addr ip);
