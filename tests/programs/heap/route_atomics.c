// expect: Invalid write of size 1
// errors: 6
#include "route.h"

typedef struct {
   _Alignas(16) void *low;
   void *high;
} Pair;

/* Returns what the memory held. */
static NOINLINE Pair swap_pair(Pair *memory, Pair expected, Pair wanted) {
   __asm__ volatile("lock cmpxchg16b %0"
                    : "+m"(*memory), "+a"(expected.low), "+d"(expected.high)
                    : "b"(wanted.low), "c"(wanted.high)
                    : "cc", "memory");
   return expected;
}

int main(void) {
   void *stale = stale_pointer();
   void *live = hide(malloc(8));
   void **slot = hide(calloc(1, sizeof *slot));
   REQUIRE(__sync_bool_compare_and_swap(slot, NULL, stale));
   write_through(*slot); /* BAD */

   /* A swap that fails gives the memory's mark, and leaves it there. */
   write_through(__sync_val_compare_and_swap(slot, NULL, live));
   write_through(__atomic_exchange_n(slot, live, __ATOMIC_SEQ_CST));
   write_through(*slot); /* live */

   Pair *pair = hide(calloc(1, sizeof *pair));
   swap_pair(pair, (Pair){NULL, NULL}, (Pair){live, stale});
   write_through(pair->low); /* live */
   write_through(pair->high);
   write_through(swap_pair(pair, (Pair){NULL, NULL}, (Pair){stale, live}).high);
   write_through(pair->low); /* live */
   write_through(pair->high);
   return use(0);
}
