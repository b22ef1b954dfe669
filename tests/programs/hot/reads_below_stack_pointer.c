// expect: clean
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

/* Hand-written code may find its own address in what a call has left behind. */
long own_address(void);
__asm__(".pushsection .text\n"
        "nothing: .cfi_startproc\n ret\n .cfi_endproc\n"
        "own_address: .cfi_startproc\n call nothing\n 1: mov -8(%rsp), %rax\n movq $0, -8(%rsp)\n"
        "lea 1b(%rip), %rcx\n sub %rcx, %rax\n ret\n .cfi_endproc\n .popsection");

int main(void) {
   for (long round = 0; round < ROUNDS; round++)
      REQUIRE(own_address() == 0);
}
