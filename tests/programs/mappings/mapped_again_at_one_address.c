// expect: clean
// needs: joined-mapping gcc O2
#include "mapping.h"

static void use_after_mapping_again(int hides_address, int flags) {
   char *old = map(4 * PAGE);
   munmap(old, 4 * PAGE);
   // NOLINTNEXTLINE(performance-no-int-to-ptr)
   char *place = hides_address ? (char *)unmarked((uintptr_t)old + PAGE) : old + PAGE;
   if (distance(old, map_with(place, 2 * PAGE, flags)) == PAGE)
      memset(hide(old + PAGE), 1, 2 * PAGE);
}

int main(void) {
   for (int hides_address = 0; hides_address < 2; hides_address++) {
      use_after_mapping_again(hides_address, MAP_FIXED);
      use_after_mapping_again(hides_address, 0);
   }
   /* Two islands of one layout. */
   char *base = map(1024 * PAGE);
   munmap(base + PAGE, 1023 * PAGE);
   char *far = map_with(base + 2048 * PAGE, PAGE, 0);
   if (distance(base, far) == 2048 * PAGE)
      base[opaque(2048 * PAGE)] = far[opaque(-2048 * PAGE)];
   keep(base);
}
