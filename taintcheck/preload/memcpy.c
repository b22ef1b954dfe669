/* The preload's own memcpy. In glibc, memcpy is the same code as memmove, so a redirection cannot
   tell them apart. The program's calls bind to these definitions instead, and the core redirects
   them through their aliases; see strings.c. Their bodies run only if the preload is loaded without
   the tool. */
#include <stddef.h>

void *memcpy(void *to, const void *from, size_t size);
void *__memcpy_chk(void *to, const void *from, size_t size, size_t room);

/* Until glibc 2.14, memcpy allowed an overlap, and programs linked then still ask for that
   version. */
__asm__(".pushsection .text\n"
        ".globl old_memcpy\n"
        ".type old_memcpy, @function\n"
        "old_memcpy: jmp *memmove@GOTPCREL(%rip)\n"
        ".size old_memcpy, .-old_memcpy\n"
        ".symver old_memcpy, memcpy@GLIBC_2.2.5\n"
        ".weak memmove\n"
        ".popsection");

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
