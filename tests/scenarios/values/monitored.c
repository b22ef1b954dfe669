/* Sends each argument as a monitor command, with the address of a block in place of "@". Of the
   block's 10 bytes the first four are set, and the low half of the fifth. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

int main(int count, char **commands) {
   unsigned char *block = malloc(10), high_half = 0xF0;
   memset(block, 0x41, 10);
   VALGRIND_MAKE_MEM_UNDEFINED(block + 5, 5);
   (void)VALGRIND_SET_VBITS(block + 4, &high_half, 1);
   for (int index = 1; index < count; index++) {
      char command[100];
      int before = (int)strcspn(commands[index], "@");
      const char *after = commands[index] + before + !!commands[index][before];
      snprintf(command, sizeof command, "%.*s%p%s", before, commands[index], (void *)block, after);
      VALGRIND_MONITOR_COMMAND(command);
   }
   free(block);
}
