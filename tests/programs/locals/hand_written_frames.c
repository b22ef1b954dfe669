// expect: clean
// levels: O2
#include "test.h"

long reads_red_zone_after_jump(void);
long restores_rsp_from_rbp(void);
long tests_bit_in_register(long bit);

__asm__("reads_red_zone_after_jump:\n .cfi_startproc\n"
        "sub $24, %rsp\n .cfi_def_cfa_offset 32\n"
        "lea 8(%rsp), %rsi\n movq $5, (%rsi)\n lea 1f(%rip), %rax\n"
        "add $24, %rsp\n .cfi_def_cfa_offset 8\n"
        "jmp *%rax\n"
        "1: mov (%rsi), %rax\n ret\n .cfi_endproc\n"

        "restores_rsp_from_rbp:\n .cfi_startproc\n"
        "push %rbp\n .cfi_def_cfa_offset 16\n .cfi_offset %rbp, -16\n"
        "sub $16, %rsp\n .cfi_def_cfa_offset 32\n"
        "mov %rsp, %rbp\n mov %rbp, %rsp\n"
        "movq $6, -120(%rsp)\n mov -120(%rsp), %rax\n"
        "add $16, %rsp\n .cfi_def_cfa_offset 16\n"
        "pop %rbp\n .cfi_def_cfa_offset 8\n ret\n .cfi_endproc\n"

        "tests_bit_in_register:\n .cfi_startproc\n"
        "push %rbx\n .cfi_def_cfa_offset 16\n .cfi_offset %rbx, -16\n"
        "mov $-1, %rbx\n xor %eax, %eax\n bt %rdi, %rbx\n setc %al\n"
        "pop %rbx\n .cfi_def_cfa_offset 8\n ret\n .cfi_endproc\n");

int main(void) {
   REQUIRE(reads_red_zone_after_jump() == 5);
   REQUIRE(restores_rsp_from_rbp() == 6);
   REQUIRE(tests_bit_in_register(opaque(40)) == 1);
}
