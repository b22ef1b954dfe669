/* What the tool itself does that takes assembly language, or knowledge of the kernel's frames. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

/* Returns the kernel's own result, which is a negative error number on failure. */
static inline Word system_call(Word number, UWord first, UWord second, UWord third, UWord fourth) {
   register UWord r10 __asm__("r10") = fourth;
   __asm__ volatile("syscall"
                    : "+a"(number)
                    : "D"(first), "S"(second), "d"(third), "r"(r10)
                    : "rcx", "r11", "memory");
   return number;
}

enum { STATUS_AFTER_JOB = 127 };

/* Runs `job` in a new process, and returns its id once it has exited or called exec.
   Unlike fork, this costs the same however much memory the program has. */
static inline Word run_in_clone(void (*job)(void *), void *context, Addr stack_top,
                                UWord exit_signal) {
   Word result = __NR_clone;
   __asm__ volatile("syscall\n\t"
                    "test %%rax, %%rax\n\t"
                    "jnz 1f\n\t"
                    "mov %%rdx, %%rdi\n\t"
                    "call *%%rbx\n\t"
                    "mov %[exit], %%eax\n\t"
                    "mov %[status], %%edi\n\t"
                    "syscall\n"
                    "1:"
                    : "+a"(result)
                    : "D"(VKI_CLONE_VM | VKI_CLONE_VFORK | exit_signal), "S"(stack_top),
                      "d"(context), "b"(job), [exit] "i"(__NR_exit), [status] "i"(STATUS_AFTER_JOB)
                    : "rcx", "r11", "memory", "cc");
   return result;
}

/* `function` takes the two arguments, and must not return. */
static inline __attribute__((noreturn)) void call_on_stack(void *top, void *function, void *first,
                                                           void *second) {
   __asm__ volatile("mov %0, %%rsp\n call *%1"
                    :
                    : "r"(top), "r"(function), "D"(first), "S"(second)
                    : "memory");
   __builtin_unreachable();
}

/* In the kernel's signal frame, the context comes right before the information. */
static inline struct vki_ucontext *context_before(vki_siginfo_t *info) {
   return (struct vki_ucontext *)info - 1;
}

static inline const UChar *faulting_code(const struct vki_ucontext *context) {
   return (const UChar *)context->uc_mcontext.rip;
}

static inline Bool fault_was_write(const struct vki_ucontext *context) {
   return (context->uc_mcontext.err & 2) != 0;
}

/* Carries on from where a signal stopped the tool. The kernel's frame must still be intact. */
static inline __attribute__((noreturn)) void return_to_context(struct vki_ucontext *context) {
   __asm__ volatile("mov %0, %%rsp\n syscall" : : "r"(context), "a"(__NR_rt_sigreturn) : "memory");
   __builtin_unreachable();
}

static inline __attribute__((noreturn)) void go_on_at(struct vki_ucontext *context,
                                                      const UChar *code) {
   context->uc_mcontext.rip = (Addr)code;
   return_to_context(context);
}
