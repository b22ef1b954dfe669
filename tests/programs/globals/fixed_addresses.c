// expect: Invalid write of size 4
// linkings: static musl musl-static
// cflags: -fno-pie -no-pie
// errors: 2
// says: 0 bytes after global variable "counts" of size 32
// says: Invalid free(.|\n)*0 bytes inside global variable "text" of size 16
#include "test.h"

volatile int before[8], counts[8], after[8];
char text[16] = "a,b";
char *volatile cursor = text + 1;

int main(void) {
   keep(before);
   keep(after);
   for (long index = 0; index <= opaque(8); index++)
      counts[index] = 0; /* BAD */
   use(getenv("LC_ALL")[cursor - text - 1]);
   free(hide(text));
}
