// What a constructor or a header must not hide.
// expect: Invalid read of size 8
// says: is 0 bytes after a block of size 32 alloc'd
// says: Invalid write of size 1\n.*memset
// says: is 0 bytes inside a block of size 32 free'd
// says: Invalid write of size 1\n.*memset
// says: is 24 bytes inside a block of size 96 free'd
// says: is 8 bytes inside a block of size 32 free'd
// errors: 6
#include "arena.h"

static Arena arena;

static NOINLINE volatile long *new_node(void) {
   volatile long *node = (long *)take(&arena, 32);
   node[0] = node[1] = 1000;
   return node;
}

static NOINLINE char *with_header(void) {
   long *header = (long *)take(&arena, 96);
   *header = 96;
   return (char *)(header + 1);
}

static NOINLINE void put_checked(char *chunk) {
   give_back(&arena, chunk);
   use(chunk[-1]);
}

int main(void) {
   open_arena(&arena, map_arena(), 0);
   volatile long *array = (long *)take(&arena, 32);
   volatile long *node = new_node();
   keep(new_node());
   use(array[opaque(4)]); /* BAD */
   memset(hide(node), 0, opaque(33));
   give_back(&arena, hide(node));
   keep(new_node());
   use(node[0]);

   char *payload = with_header();
   keep(with_header());
   memset(payload, 0, opaque(89));
   give_back(&arena, payload - 8);
   keep(with_header());
   use(payload[16]);

   VALGRIND_MAKE_MEM_DEFINED(arena.base + arena.used, 8);
   arena.used += 8;
   char *chunk = take(&arena, 32);
   put_checked(chunk);
   keep(take(&arena, 32));
   return use(chunk[8]);
}
