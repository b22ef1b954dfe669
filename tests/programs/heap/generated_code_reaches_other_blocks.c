// expect: Invalid read of size 8
// needs: generated-displacement gcc O0
// says: inside a block of size 512 free'd
// errors: 1
// levels: O0
// As LuaJIT's does, the code finds one block at a displacement from another. It is still checked.
#include "test.h"

#include <sys/mman.h>

typedef long (*Reader)(char *state);

/* `opcode` is mov or lea. */
static Reader generate(unsigned char opcode, int32_t displacement) {
   unsigned char *code =
      mmap(NULL, 4096, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   memcpy(code, (unsigned char[]){0x48, opcode, 0x87, 0, 0, 0, 0, 0xC3}, 8);
   memcpy(code + 3, &displacement, sizeof displacement);
   return (Reader)code;
}

int main(void) {
   char *state = calloc(1, 512);
   long *constant = malloc(sizeof *constant);
   int32_t distance = (int32_t)((char *)constant - state);
   *constant = 7;
   REQUIRE(generate(0x8B, distance)(state) == 7);
   REQUIRE(*(long *)generate(0x8D, distance)(state) == 7);
   char *stale = hide(state);
   free(state);
   free(constant);
   keep(hide(malloc(512)));
   use(generate(0x8B, 256)(stale));
}
