// expect: clean
// The Haskell runtime enters its code so: the rules say that RSP has not moved, and an old return
// address happens to lie where they look for one.
#include "test.h"

void enter(void);
__asm__(".text\n"
        "enter:\n"
        ".cfi_startproc\n"
        "mov (%rsp), %rax\n"
        "sub $48, %rsp\n"
        "mov %rax, (%rsp)\n"
        "mov %rsp, %rax\n"
        "mov %rbx, (%rax)\n"
        "mov %rbp, 8(%rax)\n"
        "add $48, %rsp\n"
        "ret\n"
        ".cfi_endproc\n");

int main(void) { enter(); }
