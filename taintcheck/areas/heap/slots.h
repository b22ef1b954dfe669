/* Divides spans into slots of equal size. A slot holds one block, at its start, and is longer than
   the block, so an address one past the end never belongs to the next block. */
#pragma once

#include "areas/heap/pages.h"

/* Each slot has a word outside the heap. It holds the block's entry in the mark table or, for a
   free slot, this bit and the index of the next free one. */
#define SLOT_IS_FREE 0x80000000U
#define NO_SLOT 0x7FFFFFFFU

/* Up to this size, the class of a slot is its size divided by 16. */
#define SMALL_SLOT 256U

typedef struct {
   Span *with_room;
   UInt *unused_words; /* arrays of slot words from released spans, linked through their start */
} SizeClass;

extern SizeClass size_classes[];

typedef struct {
   Span *span; /* NULL for no slot */
   UInt index;
} Slot;

void heap_slots_init(void);

/* The caller must set the slot's word. `*is_zeroed` says whether the slot and its shadow hold only
   zeros. */
Slot slot_allocate_any(SizeT size, SizeT alignment, Bool *is_zeroed);
/* Points to slot_allocate_any, unless --marks=N has replaced it. */
extern Slot (*slot_allocate)(SizeT size, SizeT alignment, Bool *is_zeroed);
void slot_release_any(Slot slot);

static inline Addr slot_start(Slot slot) {
   return slot.span->start + (SizeT)slot.index * slot.span->slot_size;
}

static inline UInt *slot_word(Slot slot) { return &slot.span->slots[slot.index]; }

/* These two leave the span in the list that it is in. */
static inline Slot take_slot_of(Span *span, Bool *is_zeroed) {
   UInt index = span->first_free_slot;
   *is_zeroed = index == NO_SLOT && !span->is_dirty;
   if (index == NO_SLOT)
      index = span->slots_ever_used++;
   else
      span->first_free_slot = span->slots[index] & ~SLOT_IS_FREE;
   span->slots_in_use++;
   return (Slot){span, index};
}

static inline void put_slot_back(Slot slot) {
   *slot_word(slot) = SLOT_IS_FREE | slot.span->first_free_slot;
   slot.span->first_free_slot = slot.index;
   slot.span->slots_in_use--;
}

/* As slot_allocate, but with no call for a small slot that does not fill its span. */
static inline Slot slot_take(SizeT size, SizeT alignment, Bool *is_zeroed) {
   Span *span = size < SMALL_SLOT ? size_classes[size / 16 + 1].with_room : NULL;
   if (LIKELY(span && span->slots_in_use + 1 < span->slot_count && alignment == 16 &&
              slot_allocate == slot_allocate_any))
      return take_slot_of(span, is_zeroed);
   return slot_allocate(size, alignment, is_zeroed);
}

static inline void slot_release(Slot slot) {
   if (LIKELY(slot.span->slots_in_use > 1 && slot.span->slots_in_use < slot.span->slot_count))
      put_slot_back(slot);
   else
      slot_release_any(slot);
}

/* Divides by the slot's size. A span with one slot has 0 as its reciprocal, which gives index 0. */
static inline UInt index_in(const Span *span, Addr addr) {
   return (addr - span->start) / 16 * span->slot_reciprocal >> 31;
}

/* The slot in use that holds `addr`. */
static inline Slot slot_at(Addr addr) {
   Span *span = span_at(addr);
   if (!span)
      return (Slot){NULL, 0};
   UInt index = index_in(span, addr);
   Bool is_in_use = index < span->slots_ever_used && !(span->slots[index] & SLOT_IS_FREE);
   return (Slot){is_in_use ? span : NULL, index};
}

/* The same for the address of a live block. It does not wait for the slot's word, which is seldom
   in the processor's cache. */
static inline Slot slot_of_block(Addr start) {
   Span *span = span_of_page[(start - HEAP_START) >> HEAP_PAGE_SHIFT];
   return (Slot){span, index_in(span, start)};
}
