// expect: clean
// needs: popped-register gcc O0
// compilers: gcc
// levels: O0
// As libffi does, the function pops RBP and then keeps data in the red zone, over that slot.
#include "test.h"

__asm__(".pushsection .text\n"
        "spill_after_leave:\n"
        ".cfi_startproc\n"
        "push %rbp\n"
        ".cfi_def_cfa_offset 16\n"
        ".cfi_offset %rbp, -16\n"
        "pop %rbp\n"
        ".cfi_def_cfa_offset 8\n"
        ".cfi_restore %rbp\n"
        "lea -20(%rsp), %rsi\n"
        "movq $3, (%rsi)\n"
        "movq $4, 8(%rsi)\n"
        "mov $16, %ecx\n"
        "rep movsb\n"
        "ret\n"
        ".cfi_endproc\n"
        ".popsection");
void spill_after_leave(long *result);

int main(void) {
   long result[2];
   spill_after_leave(result);
   printf("%ld %ld\n", result[0], result[1]);
}
