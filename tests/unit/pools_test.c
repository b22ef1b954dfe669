/* The index of chunks against a list, and the map of holes against an array. */
#include "property.h"

#include "features/pools/chunk_index.h"
#include "features/pools/holes.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

#include <stdlib.h>

/* ---- The core */

void *VG_(calloc)(const HChar *name, SizeT count, SizeT each) {
   (void)name;
   return calloc(count, each);
}

void *VG_(malloc)(const HChar *name, SizeT size) { return VG_(calloc)(name, 1, size); }
void VG_(free)(void *block) { free(block); }
void *VG_(memset)(void *to, Int byte, SizeT size) { return memset(to, byte, size); }
void *VG_(memcpy)(void *to, const void *from, SizeT size) { return memcpy(to, from, size); }

/* ---- Chunks. One with no mark is not in the index. */

enum { CHUNKS = 700 };
static Chunk chunks[CHUNKS];
static Pool pools[2];

static Range random_range(void) {
   SizeT size = random_below(2) ? random_bits(16) : (1UL << random_below(14)) + random_below(3) - 1;
   return (Range){random_bits(18) & -(1UL << random_below(8)), size};
}

static void count_visit(Chunk *chunk, void *visits) { ((UInt *)visits)[chunk - chunks]++; }

static void assert_finds_those_in(Range range) {
   UInt visits[CHUNKS] = {0};
   chunks_in(range, count_visit, visits);
   for (UInt index = 0; index < CHUNKS; index++) {
      Range own = chunks[index].range;
      Bool overlaps = range_holds(range, own.start, 1) || range_holds(own, range.start, 1);
      assert_int_equal(visits[index], chunks[index].mark && overlaps);
   }
}

static void assert_finds_the_smallest_at(const Pool *pool, Addr start) {
   SizeT smallest = ~0UL;
   for (const Chunk *chunk = chunks; chunk < chunks + CHUNKS; chunk++)
      if (chunk->mark && chunk->pool == pool && chunk->range.start == start)
         smallest = VG_MIN(smallest, chunk->range.size);
   const Chunk *found = chunk_starting_at(pool, start);
   assert_int_equal(found ? found->range.size : ~0UL, smallest);
   assert_true(!found || (found->pool == pool && found->range.start == start));
}

static void the_index_agrees_with_a_list(void **state) {
   (void)state;
   chunk_index_init();
   for (UInt round = 0; round < 6000; round++) {
      Chunk *chunk = &chunks[random_below(CHUNKS)];
      if (chunk->mark) {
         unindex_chunk(chunk);
         chunk->mark = NO_MARK;
      } else {
         *chunk = (Chunk){.range = random_range(), .pool = &pools[round % 2], .mark = 1};
         index_chunk(chunk);
      }
      assert_finds_those_in(random_range());
      assert_finds_those_in((Range){end_of(chunk->range) - (chunk->range.size > 0), 1});
      assert_finds_the_smallest_at(chunk->pool, chunk->range.start);
   }
   assert_finds_those_in((Range){0, HEAP_END});
}

/* ---- Holes, on both sides of a leaf's end */

enum { BYTES = 256, LONGEST = 80 };
#define START (HEAP_START + LEAF_SIZE - BYTES / 2)
static UChar states[BYTES];

static void change_at_random(void) {
   SizeT size = random_below(LONGEST), offset = random_below(BYTES - size);
   Bool sets = random_below(2), is_on = random_below(2);
   if (sets)
      holes_set((Range){START + offset, size}, is_on);
   else
      (is_on ? holes_watch : holes_unwatch)((Range){START + offset, size});
   for (UChar *byte = states + offset; byte < states + offset + size; byte++)
      *byte = sets ? is_on : *byte == True ? True : is_on ? WATCHED : 0;
}

static void holes_and_watches_agree_with_an_array(void **state) {
   (void)state;
   holes_init();
   for (UInt round = 0; round < 20000; round++) {
      change_at_random();
      for (Addr addr = START; addr < START + BYTES; addr++)
         assert_int_equal(leaf_of(addr)[addr % LEAF_SIZE], states[addr - START]);
      SizeT size = 1 + random_below(LEAF_MARGIN), offset = random_below(BYTES - size), open = 0;
      while (open < size && states[offset + open] != True)
         open++;
      Bool crosses = offset < BYTES / 2 && offset + size > BYTES / 2;
      assert_int_equal(bytes_before_hole(START + offset, size), open);
      assert_int_equal(may_have_hole(START + offset, size), open < size || crosses);
   }
}

int main(void) {
   const struct CMUnitTest tests[] = {cmocka_unit_test(the_index_agrees_with_a_list),
                                      cmocka_unit_test(holes_and_watches_agree_with_an_array)};
   return cmocka_run_group_tests(tests, map_own_memory, NULL);
}
