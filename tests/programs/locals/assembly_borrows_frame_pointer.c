// expect: clean
// cflags: -fno-omit-frame-pointer
#include "test.h"

int main(void) {
   char buffer[32] = "";
   keep(buffer);
   long sum = opaque(0x1234567812345678);
   __asm__ volatile("mov %%rbp, %%r12\n mov %0, %%rbp\n"
                    "lea -24(%%rbp), %0\n add %%rbp, %0\n"
                    "mov %%r12, %%rbp"
                    : "+a"(sum)
                    :
                    : "r12");
   REQUIRE(sum == 2 * 0x1234567812345678 - 24);
}
