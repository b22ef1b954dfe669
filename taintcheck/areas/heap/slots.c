/* Allocates the slots that hold heap blocks. Size classes go in steps of 16 bytes up to 256, and
   then there are eight to each doubling. */
#include "areas/heap/slots.h"

#define LARGEST_SLOT 32768U
#define CLASS_COUNT 73
/* Class 0 stands for a span that is a single large slot. */
#define WHOLE_SPAN 0

SizeClass size_classes[CLASS_COUNT];
static UInt *next_words;

Slot (*slot_allocate)(SizeT size, SizeT alignment, Bool *is_zeroed) = slot_allocate_any;

void heap_slots_init(void) { next_words = reserve_table(1UL << 34); }

static UInt class_for(SizeT slot_size) {
   if (slot_size <= SMALL_SLOT)
      return (slot_size + 15) / 16;
   UInt step_bits = 60 - __builtin_clzl(slot_size - 1);
   return 8 * (step_bits - 4) + ((slot_size - 1) >> step_bits) + 1;
}

static UInt size_of_class(UInt size_class) {
   if (size_class <= 16)
      return size_class * 16;
   return (9 + (size_class - 1) % 8) << ((size_class - 1) / 8 + 3);
}

static UInt *take_words(SizeClass *size_class, UInt count) {
   UInt *words = size_class->unused_words;
   if (words) {
      size_class->unused_words = *(UInt **)words;
   } else {
      words = next_words;
      next_words += count + count % 2;
   }
   return words;
}

static Span *add_span(UInt size_class) {
   UInt slot_size = size_of_class(size_class);
   Span *span = span_allocate(8UL * slot_size, HEAP_PAGE_SIZE);
   if (!span)
      return NULL;
   span->size_class = size_class;
   span->slot_size = slot_size;
   span->slot_count = span->pages * HEAP_PAGE_SIZE / slot_size;
   span->slot_reciprocal = ((1UL << 35) + slot_size - 1) / slot_size;
   span->first_free_slot = NO_SLOT;
   span->slots = take_words(&size_classes[size_class], span->slot_count);
   span_list_push(&size_classes[size_class].with_room, span);
   return span;
}

static Slot allocate_whole_span(SizeT size, SizeT alignment, Bool *is_zeroed) {
   Span *span = size + 1 ? span_allocate(size + 1, alignment) : NULL;
   if (span) {
      span->slots = &span->only_slot;
      span->slot_count = span->slots_in_use = span->slots_ever_used = 1;
      *is_zeroed = !span->is_dirty;
   }
   return (Slot){span, 0};
}

Slot slot_allocate_any(SizeT size, SizeT alignment, Bool *is_zeroed) {
   if (size >= LARGEST_SLOT || alignment > LARGEST_SLOT)
      return allocate_whole_span(size, alignment, is_zeroed);
   /* If a size is a multiple of the alignment, so is the size of its class, and every slot is
      aligned. */
   UInt size_class = class_for((size + alignment) & -alignment);
   Span *span = size_classes[size_class].with_room;
   if (UNLIKELY(!span))
      span = add_span(size_class);
   if (UNLIKELY(!span))
      return (Slot){NULL, 0};

   Slot slot = take_slot_of(span, is_zeroed);
   if (span->slots_in_use == span->slot_count)
      span_list_remove(&size_classes[size_class].with_room, span);
   return slot;
}

void slot_release_any(Slot slot) {
   Span *span = slot.span;
   if (span->size_class == WHOLE_SPAN) {
      span_release(span);
      return;
   }
   SizeClass *size_class = &size_classes[span->size_class];
   if (span->slots_in_use == span->slot_count)
      span_list_push(&size_class->with_room, span);
   put_slot_back(slot);

   /* A class keeps its last span, or a loop of malloc and free would rebuild it each time. */
   if (span->slots_in_use == 0 && (span->previous || span->next)) {
      span_list_remove(&size_class->with_room, span);
      *(UInt **)span->slots = size_class->unused_words;
      size_class->unused_words = span->slots;
      span_release(span);
   }
}
