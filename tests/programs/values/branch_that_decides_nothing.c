// expect: clean
#include "values.h"

/* Compares the value before it asks whether there is one, as optimisers do. */
int holds_three(const int *value, int has_value);
__asm__(".pushsection .text; .type holds_three, @function; holds_three: .cfi_startproc\n"
        "cmpl $3, (%rdi); jne 1f\n"
        "test %esi, %esi; je 1f\n"
        "mov $1, %eax; ret\n"
        "1: xor %eax, %eax; ret\n"
        ".cfi_endproc; .size holds_three, . - holds_three; .popsection");

int main(void) {
   int *value = unset_block(sizeof *value);
   REQUIRE(!holds_three(value, 0));
   free(value);
}
