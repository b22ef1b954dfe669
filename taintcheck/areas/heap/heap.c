/* Allocates and frees heap blocks: takes a slot, gives it a mark, and wipes what was there. */
#include "areas/heap/heap.h"

#include "base/options.h"
#include "marks/history.h"
#include "marks/shadow.h"
#include "marks/unset.h"
#include "marks/validity.h"

#include <emmintrin.h>

#include "pub_tool_libcbase.h"

/* Old pointers left in a new block would hide leaks. Small blocks are cheap to wipe; the others are
   wiped for a full leak check. */
#define ALWAYS_WIPED_SIZE 256
/* A new block up to this size is marked as uninitialised. A larger one is not, as the program may
   never touch most of it. */
#define LARGEST_UNSET_SIZE 16384
/* From this size on, zeros come from the system, and cost nothing until they are touched. */
#define DISCARDED_SIZE (1UL << 20)

HeapTotals heap_totals;
Bool heap_is_unchecked;

static MarkPool pool;
static Bool has_stray_writes;

Pointer (*allocate_block)(const BlockRequest *request) = heap_allocate;

static void start_heap(void) {
   heap_pages_init();
   heap_slots_init();
   history_init();
}

static void fill(Range range, Int byte) {
   shadow_clear(range.start, range.size);
   if (byte == 0 && range.size >= DISCARDED_SIZE)
      discard_pages(range.start, range.size);
   else
      __asm__ volatile("rep stosb" : "+D"(range.start), "+c"(range.size) : "a"(byte) : "memory");
}

/* May write past the block's end, which is safe because a slot's size is a multiple of 16. */
static void wipe_small(Range range, Mark mark) {
   for (Addr addr = range.start; addr < range.start + range.size; addr += 16) {
      _mm_store_si128((__m128i *)addr, _mm_setzero_si128());
      _mm_store_si128(shadow_of(addr), _mm_set1_epi64x((Long)mark));
   }
}

static void initialise(Range range, const BlockRequest *request, Bool is_zeroed) {
   Mark unset = marks_unset_pointers() && !request->must_be_zero && range.size <= LARGEST_UNSET_SIZE
                   ? unset_mark(UNSET_IN_BLOCK, request->stack)
                   : NO_MARK;
   Bool is_clean = is_zeroed && !has_stray_writes;
   if (UNLIKELY(options.malloc_fill >= 0) && !request->must_be_zero) {
      fill(range, options.malloc_fill);
   } else if (!is_clean && (range.size <= ALWAYS_WIPED_SIZE || unset)) {
      wipe_small(range, unset);
      return;
   } else if (!is_clean && (request->must_be_zero || options.leak_check == LEAKS_FULL)) {
      fill(range, 0);
   }
   if (unset)
      shadow_fill(range, unset);
}

static __attribute__((noinline)) void prepare_block(Range range, const BlockRequest *request,
                                                    Bool is_zeroed) {
   initialise(range, request, is_zeroed);
   if (checks_values() && request->must_be_zero)
      make_set(range.start, range.size);
   else if (checks_values())
      make_fresh(range.start, VG_ROUNDUP(range.size, 16));
}

/* What prepare_block does to a small block in a used slot. With one loop, the processor
   guesses wrongly at the block's size only once. */
static inline void wipe_and_make_fresh(Range range) {
   for (Addr addr = range.start; addr < end_of(range); addr += 16) {
      _mm_store_si128((__m128i *)addr, _mm_setzero_si128());
      _mm_store_si128(shadow_of(addr), _mm_setzero_si128());
      _mm_store_si128((__m128i *)validity_of(addr), _mm_set1_epi8((HChar)BYTE_IS_FRESH));
   }
}

Pointer heap_allocate(const BlockRequest *request) {
   Bool is_zeroed = False;
   Slot slot = slot_take(request->size, request->alignment, &is_zeroed);
   if (UNLIKELY(!slot.span))
      return (Pointer){0, NO_MARK};
   Range range = {slot_start(slot), request->size};
   Mark mark = mark_begin(&pool, AREA_HEAP, range.start, range.size, request->stack);
   set_maker(mark, request->maker);
   note_making_thread(mark, request->stack);
   *slot_word(slot) = entry_of(mark);

   heap_totals.allocations++;
   heap_totals.bytes_allocated += range.size;
   heap_totals.live_blocks++;
   heap_totals.live_bytes += range.size;

   if (LIKELY(range.size <= ALWAYS_WIPED_SIZE && !is_zeroed && !request->must_be_zero &&
              checks_values() && options.malloc_fill < 0))
      wipe_and_make_fresh(range);
   else
      prepare_block(range, request, is_zeroed);
   return (Pointer){range.start, mark};
}

void heap_free(Pointer start, UInt stack) {
   Mark block = start.mark;
   Range range = range_of(block);
   Slot slot = slot_of_block(start.addr);
   if (UNLIKELY(options.free_fill >= 0) && !slot.span->is_remapped)
      fill(range, options.free_fill);
   note_freed(block, range, allocation_stack_of(block), stack);
   mark_end(&pool, block);
   slot_release(slot);

   heap_totals.frees++;
   heap_totals.live_blocks--;
   heap_totals.live_bytes -= range.size;
}

void heap_copy(Addr to, Addr from, SizeT size) {
   SizeT done = 0;
   copy_marks(to, from, size);
   if (checks_values())
      move_validity(to, from, size);
   for (; done + 16 <= size; done += 16)
      _mm_store_si128((__m128i *)(to + done), _mm_load_si128((const __m128i *)(from + done)));
   for (; done < size; done++)
      *(UChar *)(to + done) = *(const UChar *)(from + done);
}

Bool describe_freed(AreaFacts *facts) {
   const FreedBlock *freed = history_by_mark(facts->mark);
   if (!freed)
      return False;
   facts->has_range = True;
   facts->range = freed->range;
   facts->allocated_at = freed->allocated_at;
   facts->freed_at = freed->freed_at;
   facts->allocated_by = freed->allocated_by;
   facts->freed_by = freed->freed_by;
   return True;
}

static void describe_block(AreaFacts *facts) {
   facts->noun = "block";
   if (facts->is_dead) {
      describe_freed(facts);
      return;
   }
   facts->allocated_at = allocation_stack_of(facts->mark);
   facts->allocated_by = making_thread_of(facts->mark);
}

static AreaFacts block_at(Addr addr) { return describe_mark(heap_block_near(addr)); }

/* For an address between blocks, names the one that Memcheck would. */
static void survey_heap(Pointer pointer, Scene *scene) {
   enum { FARTHEST_BEFORE = 16 };
   if (scene->own.kind || scene->there.kind || !is_heap_address(pointer.addr))
      return;
   Mark block = heap_block_near(pointer.addr);
   const FreedBlock *freed = block ? NULL : history_by_address(pointer.addr);
   scene->there = describe_mark(freed   ? freed->mark
                                : block ? block
                                        : heap_block_near(pointer.addr + FARTHEST_BEFORE));
}

const AreaClass heap_areas = {
   .start = start_heap, .describe = describe_block, .find = block_at, .survey = survey_heap};

void heap_for_each_block(void (*visit)(Mark block, void *context), void *context) {
   for (Span *span = next_span(NULL); span; span = next_span(span))
      for (UInt index = 0; index < span->slots_ever_used; index++)
         if (!(span->slots[index] & SLOT_IS_FREE))
            visit(current_mark(span->slots[index]), context);
}

void heap_note_remapping(Addr start, SizeT size) {
   if (!is_heap_address(start))
      return;
   for (Addr addr = start & -HEAP_PAGE_SIZE; addr < start + size; addr += HEAP_PAGE_SIZE) {
      Span *span = span_at(addr);
      if (span)
         span->is_remapped = True;
   }
}

void heap_note_stray_write(void) { has_stray_writes = True; }
