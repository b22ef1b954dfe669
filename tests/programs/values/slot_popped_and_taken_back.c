// expect: clean
// OCaml's runtime pops its return address, and later lowers the stack pointer to use it again.
#include "values.h"

void return_by_popped_address(void);
__asm__(".pushsection .text; .type return_by_popped_address, @function\n"
        "return_by_popped_address: .cfi_startproc\n"
        "pop %rax; sub $8, %rsp; ret\n"
        ".cfi_endproc; .size return_by_popped_address, . - return_by_popped_address; .popsection");

int main(void) {
   return_by_popped_address();
   return use(0);
}
