// expect: clean
// needs: partial-load gcc O0
// The last aligned word is only partly inside the block.
#include "test.h"

int main(void) {
   char *text = strdup("eleven char");
   const volatile uint64_t *words = hide(text);
   while (!((*words - 0x0101010101010101) & ~*words & 0x8080808080808080))
      words++;
   printf("%td\n", (const char *)words - text);
   free(text);
}
