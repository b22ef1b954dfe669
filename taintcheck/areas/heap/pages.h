/* Hands out the heap in spans: runs of whole 64 KB pages. All bookkeeping lies outside the heap. */
#pragma once

#include "marks/address_space.h"

#define HEAP_PAGE_SHIFT 16
#define HEAP_PAGE_SIZE (1UL << HEAP_PAGE_SHIFT)

typedef struct Span {
   Addr start;
   UInt pages;
   Bool is_free;
   Bool is_dirty;    /* it or its shadow may hold something other than zeros */
   Bool is_remapped; /* the program changed the mapping or protection of some part */
   UChar size_class;
   struct Span *previous, *next; /* in a list of free spans, or of spans with a free slot */

   /* These belong to slots.c. */
   UInt slot_size, slot_count;
   UInt slot_reciprocal;
   UInt slots_in_use, slots_ever_used;
   UInt first_free_slot;
   UInt *slots;
   UInt only_slot;
} Span;

extern Span **span_of_page;

void heap_pages_init(void);

/* `alignment` is a power of two. Returns NULL when there is no memory. */
Span *span_allocate(SizeT size, SizeT alignment);
void span_release(Span *span);

/* The span in use that holds `addr`, or NULL. */
static inline Span *span_at(Addr addr) {
   if (!is_heap_address(addr))
      return NULL;
   Span *span = span_of_page[(addr - HEAP_START) >> HEAP_PAGE_SHIFT];
   return span && !span->is_free ? span : NULL;
}

/* The size of the spans in use, plus the free ones that have not been given back to the system. */
SizeT heap_bytes_held(void);

/* The spans in use, by address. Pass NULL for the first. */
Span *next_span(const Span *previous);

void span_list_push(Span **list, Span *span);
void span_list_remove(Span **list, Span *span);
