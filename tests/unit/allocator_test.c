/* The heap's spans and slots, against a list of the blocks that should be live. */
#include "property.h"

#include "areas/heap/slots.h"
#include "marks/shadow.h"

#include <stdlib.h>

enum { MOST_LIVE = 600 };

typedef struct {
   Addr start; /* 0 if it is not live */
   SizeT size;
   UChar tag;
} Block;

static Block blocks[MOST_LIVE];
static Addr highest_end;

static int set_up(void **state) {
   int failure = map_own_memory(state);
   heap_pages_init();
   heap_slots_init();
   return failure;
}

static UChar *byte_at(Addr addr) { return (UChar *)addr; }

/* The model writes to both ends of a block and of its shadow, so whoever gets them next sees it. */
static void set_ends(const Block *block, UChar value) {
   Addr last = block->start + block->size;
   *byte_at(block->start) = *byte_at(last) = value;
   *(UChar *)shadow_of(block->start) = *(UChar *)shadow_of(last) = value;
}

static void assert_ends(const Block *block, UChar value) {
   Addr last = block->start + block->size;
   assert_true(*byte_at(block->start) == value && *byte_at(last) == value);
   assert_true(*(UChar *)shadow_of(block->start) == value && *(UChar *)shadow_of(last) == value);
}

static UInt word_at(Addr addr) {
   Slot slot = slot_at(addr);
   return slot.span ? *slot_word(slot) : SLOT_IS_FREE;
}

static void assert_owner(Addr addr, const Block *block) {
   Slot slot = slot_at(addr);
   assert_int_equal(slot.span ? slot_start(slot) : 0, block->start);
   assert_int_equal(word_at(addr), block - blocks);
}

static Bool allocate(Block *block, SizeT size, SizeT alignment) {
   Bool is_zeroed = False;
   Slot slot = slot_take(size, alignment, &is_zeroed);
   if (!slot.span)
      return False;
   *slot_word(slot) = block - blocks;
   *block = (Block){slot_start(slot), size, 1 + random_below(255)};
   assert_int_equal(block->start % alignment, 0);
   for (const Block *other = blocks; other < blocks + MOST_LIVE; other++)
      if (other != block && other->start && other->start <= block->start + size &&
          block->start <= other->start + other->size)
         fail_msg("%lx of %lu touches %lx of %lu", block->start, size, other->start, other->size);
   if (is_zeroed)
      assert_ends(block, 0);
   set_ends(block, block->tag);
   highest_end = block->start + size > highest_end ? block->start + size : highest_end;
   return True;
}

static void release(Block *block) {
   assert_ends(block, block->tag);
   assert_owner(block->start, block);
   assert_owner(block->start + random_below(block->size + 1), block);
   assert_owner(block->start + block->size, block);
   slot_release(slot_of_block(block->start));
   assert_null(slot_at(block->start).span);
   block->start = 0;
}

static void assert_walk_finds_every_block(void) {
   Int missing = 0;
   Addr previous = 0;
   for (const Block *block = blocks; block < blocks + MOST_LIVE; block++)
      missing += block->start != 0;
   for (Span *span = next_span(NULL); span; span = next_span(span)) {
      assert_true(span->start > previous);
      previous = span->start;
      for (UInt index = 0; index < span->slots_ever_used; index++) {
         if (span->slots[index] & SLOT_IS_FREE)
            continue;
         assert_int_equal(slot_start((Slot){span, index}), blocks[span->slots[index]].start);
         missing--;
      }
   }
   assert_int_equal(missing, 0);
}

static void release_all(void) {
   for (Block *block = blocks; block < blocks + MOST_LIVE; block++)
      if (block->start)
         release(block);
   assert_walk_finds_every_block();
}

static void churn(UInt steps, UInt size_bits) {
   for (UInt step = 0; step < steps; step++) {
      Block *block = &blocks[random_below(MOST_LIVE)];
      SizeT alignment = random_below(8) ? 16 : 16UL << random_below(17);
      if (block->start)
         release(block);
      else
         assert_true(allocate(block, random_bits(size_bits), alignment) || heap_is_refused);
      if (step % 256 == 0)
         assert_walk_finds_every_block();
   }
}

static void blocks_never_touch_and_keep_their_contents(void **state) {
   (void)state;
   churn(20000, 16);
   churn(6000, 26);
   release_all();
}

static void every_address_of_every_class_leads_to_its_slot(void **state) {
   (void)state;
   for (SizeT size = 0; size < 32768;) {
      static Slot slots[4096];
      Bool is_zeroed = False;
      slots[0] = slot_allocate(size, 16, &is_zeroed);
      SizeT slot_size = slots[0].span->slot_size, count = slots[0].span->slot_count;
      assert_in_range(slot_size, size + 1, size + 16 + size / 8);
      for (UInt index = 0; index < count; index++) {
         slots[index] = index ? slot_take(slot_size - 1, 16, &is_zeroed) : slots[0];
         if (!slots[index].span)
            abort();
         *slot_word(slots[index]) = index;
         assert_int_equal(slots[index].span->slot_size, slot_size);
      }
      for (UInt index = 0; index < count; index++)
         for (SizeT offset = 15; offset < slot_size; offset += 16)
            assert_int_equal(word_at(slot_start(slots[index]) + offset), index);
      for (UInt index = 0; index < count; index++)
         slot_release(slots[index]);
      size = slot_size;
   }
}

static void a_steady_live_set_takes_no_more_room(void **state) {
   (void)state;
   Addr before = highest_end;
   churn(20000, 20);
   release_all();
   assert_int_equal(highest_end, before);
}

static void free_neighbours_are_joined(void **state) {
   (void)state;
   const SizeT size = 2 * (highest_end - HEAP_START); /* too large for any gap */
   for (UInt index = 0; index < 4; index++)
      assert_true(allocate(&blocks[index], size, 16));
   Addr before = highest_end;
   release(&blocks[0]);
   release(&blocks[2]);
   release(&blocks[1]);
   assert_true(allocate(blocks, 3 * size, 16));
   assert_int_equal(highest_end, before);
   release_all();
}

static void a_growing_array_does_not_hold_its_earlier_spans(void **state) {
   (void)state;
   enum { FIRST = 1 << 20, LAST = 8 << 20 };
   assert_true(allocate(&blocks[0], FIRST - 1, 16));
   for (SizeT size = 2 * FIRST; size <= LAST; size *= 2) {
      assert_true(allocate(&blocks[1], size - 1, 16));
      assert_int_equal(heap_bytes_held(), size + size / 2);
      release(&blocks[0]);
      blocks[0] = blocks[1];
      blocks[1].start = 0;
      *slot_word(slot_of_block(blocks[0].start)) = 0;
   }
   release_all();
}

static void a_refusal_gives_null_and_harms_nothing(void **state) {
   (void)state;
   for (SizeT size = 1UL << 40; size; size <<= 1) {
      assert_false(allocate(blocks, size, 16) || allocate(blocks, -size, 16));
      assert_false(allocate(blocks, 1, size) || allocate(blocks, size - 1, 16));
   }
   assert_false(allocate(blocks, -1UL, 16));
   heap_is_refused = True;
   assert_false(allocate(blocks, 1UL << 38, 16));
   churn(3000, 32);
   heap_is_refused = False;
   release_all();
   assert_true(allocate(blocks, 1UL << 32, 16));
   release_all();
}

int main(void) {
   const struct CMUnitTest tests[] = {
      /* This one needs an empty heap. */
      cmocka_unit_test(a_growing_array_does_not_hold_its_earlier_spans),
      cmocka_unit_test(blocks_never_touch_and_keep_their_contents),
      cmocka_unit_test(every_address_of_every_class_leads_to_its_slot),
      cmocka_unit_test(a_steady_live_set_takes_no_more_room),
      cmocka_unit_test(free_neighbours_are_joined),
      cmocka_unit_test(a_refusal_gives_null_and_harms_nothing),
   };
   return cmocka_run_group_tests(tests, set_up, NULL);
}
