/* Divides spans into slots of equal size. A slot holds one block, at its start, and is longer than
   the block, so an address one past the end never belongs to the next block. */
#pragma once

#include "areas/heap/pages.h"

/* Each slot has a word outside the heap. It holds the block's entry in the mark table or, for a
   free slot, this bit and the index of the next free one. */
#define SLOT_IS_FREE 0x80000000U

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
void slot_release(Slot slot);

static inline Addr slot_start(Slot slot) {
   return slot.span->start + (SizeT)slot.index * slot.span->slot_size;
}

static inline UInt *slot_word(Slot slot) { return &slot.span->slots[slot.index]; }

/* The slot in use that holds `addr`. */
static inline Slot slot_at(Addr addr) {
   Span *span = span_at(addr);
   if (!span)
      return (Slot){NULL, 0};
   /* Divides by the slot's size. A span with one slot has 0 as its reciprocal, which gives index
      0. */
   UInt index = (addr - span->start) / 16 * span->slot_reciprocal >> 31;
   Bool is_in_use = index < span->slots_ever_used && !(span->slots[index] & SLOT_IS_FREE);
   return (Slot){is_in_use ? span : NULL, index};
}
