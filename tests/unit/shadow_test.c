/* The shadow's clear and copy, against memset and memmove. */
#include "property.h"

#include "marks/shadow.h"

#include <sys/mman.h>

enum { PAGE = 4096, LARGE = 1 << 20, SMALL = 1 << 10 };
#define BASE (1UL << 32)

static UChar model[LARGE];

static void scatter_marks(SizeT room) {
   for (UInt count = 0; count < 8; count++) {
      SizeT size = 1 + random_below(room / 4), start = random_below(room - size + 1);
      ULong pattern = random_word();
      for (SizeT index = 0; index < size; index++)
         model[start + index] = pattern >> index % 57;
      memcpy(shadow_of(BASE + start), model + start, size);
   }
}

static void clear_or_copy_in(SizeT room, UInt steps) {
   for (UInt step = 0; step < steps; step++) {
      scatter_marks(room);
      SizeT size = random_below(2) ? random_below(room) : random_below(40);
      SizeT to = random_below(room - size + 1), from = random_below(room - size + 1);
      if (step % 4 == 1 && to >= 20 && to + size + 20 <= room)
         from = to + random_below(41) - 20;
      if (step % 2) {
         shadow_copy(BASE + to, BASE + from, size);
         memmove(model + to, model + from, size);
      } else {
         shadow_clear(BASE + to, size);
         memset(model + to, 0, size);
      }
      assert_int_equal(memcmp(shadow_of(BASE), model, room), 0);
   }
}

static void short_ranges_at_every_alignment(void **state) {
   (void)state;
   clear_or_copy_in(SMALL, 40000);
}

static void ranges_that_are_given_back_to_the_system(void **state) {
   (void)state;
   clear_or_copy_in(LARGE, 100);
}

static void zeros_are_not_written_again(void **state) {
   (void)state;
   Addr start = 2 * BASE;
   assert_int_equal(mprotect(shadow_of(start), LARGE, PROT_READ), 0);
   for (UInt step = 0; step < 1000; step++) {
      SizeT size = random_bits(19);
      shadow_clear(start + random_below(PAGE), size);
      shadow_copy(start + random_below(PAGE), start + random_below(PAGE), size);
   }
}

static void a_clear_stops_at_the_shadows_end(void **state) {
   (void)state;
   UChar *last = shadow_of(HEAP_END - 1);
   last[0] = last[-1] = 1;
   shadow_clear(HEAP_END, PAGE);
   shadow_clear(-1UL, 2);
   assert_int_equal(last[0], 1);
   shadow_clear(HEAP_END - 1, -1UL);
   assert_true(last[0] == 0 && last[-1] == 1);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(short_ranges_at_every_alignment),
      cmocka_unit_test(ranges_that_are_given_back_to_the_system),
      cmocka_unit_test(zeros_are_not_written_again),
      cmocka_unit_test(a_clear_stops_at_the_shadows_end),
   };
   return cmocka_run_group_tests(tests, map_own_memory, NULL);
}
