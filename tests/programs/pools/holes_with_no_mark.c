// expect: Invalid read of size 1
// says: is 0 bytes after a block of size 13 alloc'd
// says: declared this address inaccessible
// says: Invalid read of size 8
// says: is 8 bytes inside a block of size 13 alloc'd
// says: Invalid write of size 1\n.*memset
// says: Syscall param write\(buf\)
// says: is 2 bytes inside a block of size 13 free'd
// errors: 5
#include "arena.h"

#include <fcntl.h>

typedef long __attribute__((aligned(1))) LooseLong;

int main(void) {
   Arena arena;
   open_arena(&arena, map_arena(), 9);
   char *chunk = (char *)unmarked((uintptr_t)take(&arena, 13));
   use(chunk[12]);
   use(chunk[13]); /* BAD */
   use(*(LooseLong *)hide(chunk + 8));
   memset(chunk, 0, opaque(14));
   use(write(open("/dev/null", O_WRONLY), chunk, 14));
   give_back(&arena, chunk);
   return use(chunk[2]);
}
