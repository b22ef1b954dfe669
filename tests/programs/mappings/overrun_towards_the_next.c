// expect: Invalid write of size
// says: is 0 bytes after a mapping of size 1,048,576 made by mmap
// status: 139
#include "mapping.h"

int main(void) {
   char *one = map(256 * PAGE), *other = map(256 * PAGE);
   memset(one < other ? one : other, 1, opaque(256 * PAGE + 1)); /* BAD */
   keep(one);
   keep(other);
}
