/* Cuts spans into slots of one size each. A slot holds one block, from its first byte, and is
   longer than the block, so an address one past the end never belongs to the next block. */
#pragma once

#include "areas/heap/pages.h"

/* A slot's word is its block's entry in the mark table, or this bit with the next free slot. */
#define SLOT_IS_FREE 0x80000000U

typedef struct {
   Span *span; /* NULL for no slot */
   UInt index;
} Slot;

void heap_slots_init(void);

/* The caller must set the slot's word. `*is_zeroed` tells that the slot and its shadow are zero. */
Slot slot_allocate_any(SizeT size, SizeT alignment, Bool *is_zeroed);
/* The same, unless a feature that is choosier about slots has put its own function here. */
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
   /* A span with one slot has 0 as its reciprocal. */
   UInt index = (addr - span->start) / 16 * span->slot_reciprocal >> 31;
   Bool is_in_use = index < span->slots_ever_used && !(span->slots[index] & SLOT_IS_FREE);
   return (Slot){is_in_use ? span : NULL, index};
}
