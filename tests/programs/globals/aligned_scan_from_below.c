// The first load through the pointer starts in the neighbour below.
// expect: clean
#include "test.h"

extern const char text[];
__asm__(".pushsection .data\n .p2align 3\n"
        ".type below, @object\n below: .ascii \"abc\"\n .size below, 3\n"
        ".type text, @object\n text: .asciz \"twenty letters long.\"\n .size text, 21\n"
        ".popsection");

int main(void) {
   const volatile uint64_t *word = (uint64_t *)((uintptr_t)hide(text) & -8);
   printf("%lx", word[0]);
   printf(" %lx\n", word[1]);
}
