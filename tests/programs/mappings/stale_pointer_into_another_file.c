// expect: Invalid read of size 1
// says: is 5 bytes inside a mapping of size 4,096 unmapped by munmap\n.*munmap
// says: Mapping was made at\n.*mmap
// says: Mapping was of the file /memfd:first
// says: It lands 5 bytes inside another mapping of size 4,096 made by mmap
// says: Mapping is of the file /memfd:second
// never: by thread
#include "mapping.h"

int main(void) {
   char *old = map_file(NULL, PAGE, file_of_size("first", PAGE), 0);
   munmap(old, PAGE);
   keep(map_file(NULL, PAGE, file_of_size("second", PAGE), 0));
   return use(old[opaque(5)]); /* BAD */
}
