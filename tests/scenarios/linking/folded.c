/* Correct. It uses functions of the C library that have the same code as others. */
#include "test.h"

#include <locale.h>

static void at_end(void) {}

int main(void) {
   char text[] = "abcdefgh", copy[sizeof text];
   memmove(hide(text + 1), text, opaque(6));
   memcpy(copy, hide(text), opaque(sizeof text));
   puts(copy);
   /* musl takes the memory for these from an allocator with other names. */
   for (int count = 0; count < 40; count++)
      atexit(at_end);
   freelocale(duplocale(LC_GLOBAL_LOCALE));
   free(hide(malloc(8)));
}
