/* In glibc, memcpy is the same code as memmove, so a redirection cannot tell them apart. The
   program's calls bind to these instead, which are redirected by their aliases; see strings.c.
   Their bodies run only if the preload is loaded without the tool. */
#include <stddef.h>

void *memcpy(void *to, const void *from, size_t size);
void *__memcpy_chk(void *to, const void *from, size_t size, size_t room);

void *memcpy(void *to, const void *from, size_t size) {
   void *next = to;
   __asm__ volatile("rep movsb" : "+D"(next), "+S"(from), "+c"(size) : : "memory");
   return to;
}

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room) {
   if (size > room)
      __builtin_trap();
   return memcpy(to, from, size);
}

extern __typeof__(memcpy) taintcheck_memcpy __attribute__((alias("memcpy")));
extern __typeof__(__memcpy_chk) taintcheck___memcpy_chk __attribute__((alias("__memcpy_chk")));
