// Clang puts the unnamed initialiser of a local among zeroed data. The assembly does as it does.
// expect: clean
#include "test.h"

long *unnamed_zeros(void);
__asm__(".pushsection .bss\n .p2align 3\n"
        ".type named, @object\n named: .zero 8\n .size named, 8\n"
        ".Lzeros: .zero 8\n"
        ".popsection\n"
        "unnamed_zeros: lea .Lzeros(%rip), %rax\n ret");

int main(void) { printf("%ld\n", *unnamed_zeros()); }
