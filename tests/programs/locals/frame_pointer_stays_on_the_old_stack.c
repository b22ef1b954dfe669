// A function keeps its frame in RBP, and puts an argument on another stack, as __morestack does.
// expect: clean
// levels: O2
#include "test.h"

enum { SIZE = 1 << 16 };

void call_on(char *stack_top, void (*function)(long *));
__asm__(".text\n.type call_on, @function\ncall_on: .cfi_startproc\n"
        "push %rbp\n.cfi_def_cfa_offset 16\n.cfi_offset rbp, -16\n"
        "mov %rsp, %rbp\n.cfi_def_cfa_register rbp\n"
        "lea (%rdi), %rsp\npush $0\npush $0\nmov %rsp, %rdi\ncall *%rsi\n"
        "leave\n.cfi_def_cfa rsp, 8\nret\n.cfi_endproc\n.size call_on, . - call_on");

static void fill(long *result) { *(volatile long *)result = 1; }

static NOINLINE void go_through(char *high_stack) {
   static _Alignas(16) char low_stack[SIZE];
   call_on(low_stack + SIZE, fill);
   call_on(high_stack + SIZE, fill);
}

int main(void) {
   _Alignas(16) char high_stack[SIZE];
   go_through(hide(high_stack));
}
