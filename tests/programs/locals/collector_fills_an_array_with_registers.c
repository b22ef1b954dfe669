// expect: Invalid read of size 8
// needs: scan-from-registers gcc O0
// says: 0 bytes after local variable "plain"
// errors: 1
// As MicroPython's does, the collector scans on from an array that a helper has filled.
#include "test.h"

static uintptr_t stack_top;

static NOINLINE void scan(void *const *words, size_t count) {
   for (size_t index = 0; index < count; index++)
      use((long)words[index]); /* NOLINT(clang-analyzer-core.CallAndMessage) */
}

static NOINLINE void save_registers(void **to) {
   __asm__ volatile("mov %%r15, (%0); mov %%r14, 8(%0); mov %%r13, 16(%0); mov %%r12, 24(%0);"
                    "mov %%rbx, 32(%0); mov %%rbp, 40(%0)" ::"a"(to)
                    : "memory");
}

static NOINLINE void collect(void) {
   void *registers[6];
   save_registers(registers);
   scan(registers, (stack_top - (uintptr_t)registers) / sizeof *registers);
   keep(registers);
}

static NOINLINE void overrun(void) {
   void *plain[6] = {0};
   scan(plain, opaque(7)); /* BAD */
   keep(plain);
}

int main(void) {
   stack_top = (uintptr_t)__builtin_frame_address(0);
   collect();
   overrun();
}
