// expect: Invalid read of size 1
// says: 0 bytes after global variable "second" of size 16
// cflags: -Wl,-z,pack-relative-relocs
// defaults: debian ubuntu
// linkings: none
// levels: O0
#include "test.h"

char first[16], second[16];
char *volatile table[100] = {first, [70] = first + 1, [71] = second + 8};

int main(void) { return use(table[70][0] + table[71][opaque(8)]); /* BAD */ }
