/* Each argument names something for the debugger to look at. */
#include "test.h"

#include <fcntl.h>

char watched[32];
char *stored;

static NOINLINE void poke(char *block, long index, long value) {
   block[index] = (char)value; /* poke */
}

static NOINLINE void touch(void) {
   watched[4] = 1;
   watched[5] = 2; /* after the store */
   strcpy(watched, hide("abcdefg"));
   REQUIRE(read(open("/dev/zero", O_RDONLY), watched + 4, 1) == 1);
   use(watched[opaque(20)]); /* load */
   use((long)strlen(hide(memset(watched + 16, 'x', opaque(8)))));
   use(write(open("/dev/null", O_WRONLY), watched + 16, 8));
}

int main(int argc, char **argv) {
   char *block = calloc(1, 24);
   stored = block;
   REQUIRE(argc == 2);
   if (strcmp(argv[1], "poke") == 0)
      poke(block, opaque(24), opaque(77));
   if (strcmp(argv[1], "copy") == 0)
      memcpy(block, watched, opaque(25));
   if (strcmp(argv[1], "touch") == 0)
      touch();
   keep(block);
   return 0;
}
