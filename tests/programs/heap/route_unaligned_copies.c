// expect: Invalid write of size 1
// errors: 5
#include "route.h"

typedef struct __attribute__((packed)) {
   char padding[3];
   void *pointer;
} Packed;

static NOINLINE void copy_bytes(volatile char *to, const volatile char *from, long size) {
   for (long i = 0; i < size; i++)
      to[i] = from[i];
}

int main(void) {
   Packed *first = hide(malloc(sizeof *first));
   first->pointer = stale_pointer();
   keep(first);
   write_through(first->pointer); /* BAD */

   /* Across the boundary of a page. */
   char *pages = hide(aligned_alloc(4096, 8192));
   Packed *second = (Packed *)(pages + 4090);
   memcpy(second, first, opaque(sizeof *first));
   write_through(second->pointer);

   Packed *third = (Packed *)(pages + 4091);
   memmove(third, second, opaque(sizeof *first));
   write_through(third->pointer);

   Packed fourth;
   copy_bytes(hide(&fourth), hide(third), sizeof fourth);
   write_through(fourth.pointer);

   Packed fifth;
   void *to = &fifth, *from = &fourth;
   size_t count = sizeof fifth;
   __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(count)::"memory");
   write_through(((Packed *)hide(&fifth))->pointer);
   return use(0);
}
