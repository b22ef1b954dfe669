// expect: clean
// The two ways differ in RAX, and only the call behind the prologue shows that it is dead.
#include "values.h"

void count_branch(void) { branches_taken++; }

void count_unless_three(const int *value, int has_value);
__asm__(".pushsection .text; .type count_unless_three, @function\n"
        "count_unless_three: .cfi_startproc\n"
        "mov $1, %eax; cmpl $3, (%rdi); jne 1f\n"
        "mov $0, %eax; test %esi, %esi; jne 2f\n"
        "1: push %rbp; .cfi_adjust_cfa_offset 8; mov %rsp, %rbp; call count_branch\n"
        "pop %rbp; .cfi_adjust_cfa_offset -8\n"
        "2: ret\n"
        ".cfi_endproc; .size count_unless_three, . - count_unless_three; .popsection");

int main(void) {
   int *value = unset_block(sizeof *value);
   count_unless_three(value, 0);
   REQUIRE(branches_taken == 1);
   free(value);
}
