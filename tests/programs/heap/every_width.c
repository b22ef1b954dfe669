// expect: Invalid write of size 1
// cpu: avx
// errors: 12
// says: write of size 2\n
// says: write of size 4\n
// says: write of size 8\n
// says: write of size 16\n
// says: write of size 32\n
// says: read of size 1\n
// says: read of size 2\n
// says: read of size 4\n
// says: read of size 8\n
// says: read of size 16\n
// says: read of size 32\n
#include "test.h"

enum { SIZE = 64 };
static char *block;

/* Each access fits exactly, and is then repeated one byte further on. A load is stored again at the
   block's start, so that Valgrind cannot drop it. */
#define TWICE(code, size)                                                                          \
   __asm__ volatile(code "inc %0\n" code                                                           \
                    : "+S"((char *){block + SIZE - (size)})                                        \
                    : "D"(block)                                                                   \
                    : "rax", "xmm0", "memory")
#define WRITE(move, reg, size) TWICE(move " %%" reg ", (%0)\n", size)
#define READ(move, reg, size) TWICE(move " (%0), %%" reg "\n" move " %%" reg ", (%1)\n", size)

int main(void) {
   block = hide(calloc(1, SIZE));
   WRITE("mov", "al", 1); /* BAD */
   WRITE("mov", "ax", 2);
   WRITE("mov", "eax", 4);
   WRITE("mov", "rax", 8);
   WRITE("movups", "xmm0", 16);
   WRITE("vmovups", "ymm0", 32);
   READ("mov", "al", 1);
   READ("mov", "ax", 2);
   READ("mov", "eax", 4);
   READ("mov", "rax", 8);
   READ("movups", "xmm0", 16);
   READ("vmovups", "ymm0", 32);
   free(block);
}
