// expect: Invalid read of size 1
// errors: 1
// says: 0 bytes after global variable "second" of size 16
#include "test.h"

char first[16], second[16], third[16];
char *volatile bounds[][2] = {{first, first + 16}, {second, second + 16}, {third, third + 16}};

int main(void) {
   for (int index = 0; index < 3; index++)
      use(bounds[index][0][0] + bounds[index][1][-1]);
   return use(bounds[1][0][opaque(16)]); /* BAD */
}
