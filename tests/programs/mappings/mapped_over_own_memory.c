// expect: clean
#include "mapping.h"

static _Alignas(PAGE) char array[3 * PAGE];

static void overlay_middle(char *start) {
   char *middle = map_with(start + PAGE, PAGE, MAP_FIXED);
   memset(hide(middle - PAGE), 1, 3 * PAGE);
   memset(hide(start), 2, 3 * PAGE);
}

int main(void) {
   overlay_middle(array);
   char *block = aligned_alloc(PAGE, 3 * PAGE);
   overlay_middle(block);
   free(block);
}
