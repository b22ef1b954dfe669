// expect: Invalid write of size 1
// errors: 6
#include "route.h"

int main(void) {
   uintptr_t stale = (uintptr_t)stale_pointer();
   uintptr_t other = (uintptr_t)malloc(8);
   write_through((void *)(stale + opaque(9) - opaque(3))); /* BAD */
   write_through((void *)((stale + 15) & opaque(~15L)));
   write_through((void *)(opaque((long)(stale | 3)) & ~3L));
   write_through((void *)(other + opaque((long)(stale - other))));
   write_through((void *)~opaque((long)~stale));
   write_through((void *)(opaque(1) ? stale : other));
   free((void *)other);
   return use(0);
}
