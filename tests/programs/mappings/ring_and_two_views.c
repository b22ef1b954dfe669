// expect: clean
#include "mapping.h"

int main(void) {
   int file = file_of_size("ring", PAGE);
   char *room = mmap(NULL, 2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   munmap(room, 2 * PAGE);
   char *low = map_file(room, PAGE, file, MAP_FIXED);
   char *high = map_file(room + PAGE, PAGE, file, MAP_FIXED);
   memcpy(hide(low + PAGE - 2), "wrap", 5);
   printf("%s %s %c\n", room, high - 2, *high);

   char *writable = map_file(NULL, PAGE, file, 0), *runnable = map_file(NULL, PAGE, file, 0);
   printf("%s\n", writable + distance(writable, runnable));
}
