// The first load through the end pointer runs on into the neighbour above.
// expect: clean
// needs: load-across-guess gcc O0
#include "test.h"

extern const char text_end[];
__asm__(".pushsection .data\n .p2align 3\n"
        ".type text, @object\n text: .asciz \"nineteen letters..\"\n .size text, 19\n"
        ".type text_end, @object\n text_end: .ascii \"above\"\n .size text_end, 5\n"
        ".popsection");

int main(void) {
   const volatile uint32_t *word = (uint32_t *)((uintptr_t)hide(text_end) & -4);
   printf("%x", word[0]);
   printf(" %x\n", word[-1]);
}
