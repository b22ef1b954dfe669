// expect: Invalid write of size 1
// says: bytes after local variable "aligned" of size 128
#include "test.h"

int main(void) {
   _Alignas(64) char below[256];
   _Alignas(64) char aligned[128];
   _Alignas(64) char above[256];
   keep(below);
   keep(above);
   memset(hide(aligned), 0, opaque(200)); /* BAD */
   keep(aligned);
   _exit(0);
}
