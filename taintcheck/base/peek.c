/* Reads the program's memory safely, by trying the read and catching any fault. */
#include "base/peek.h"

#include "core/syscalls.h"
#include "core/threads.h"

#include "pub_tool_libcsetjmp.h"
#include "pub_tool_signals.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

static VG_MINIMAL_JMP_BUF(after_fault);

static void catch_fault(Int signal, Addr addr) {
   /* The core's signal handler has blocked these signals. We leave it by longjmp, so nothing else
      would unblock them. */
   static const ULong faults = (1 << VKI_SIGSEGV | 1 << VKI_SIGBUS | 1 << VKI_SIGILL |
                                1 << VKI_SIGFPE | 1 << VKI_SIGTRAP | 1UL << VKI_SIGSYS) >>
                               1;
   (void)signal, (void)addr;
   raw_syscall(__NR_rt_sigprocmask, VKI_SIG_UNBLOCK, (UWord)&faults, 0, sizeof faults);
   VG_MINIMAL_LONGJMP(after_fault);
}

static __attribute__((noinline)) Bool try_to_copy(const volatile UChar *from, UChar *to,
                                                  SizeT size) {
   /* The kernel resets the floating-point control registers for a signal handler, and the core
      checks that they keep its own values. So we restore them after a fault. */
   static UShort x87_control;
   static UInt vector_control;
   __asm__ volatile("fnstcw %0; stmxcsr %1" : "=m"(x87_control), "=m"(vector_control));
   if (VG_MINIMAL_SETJMP(after_fault)) {
      __asm__ volatile("fldcw %0; ldmxcsr %1" : : "m"(x87_control), "m"(vector_control));
      return False;
   }
   __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
   return True;
}

Bool peek(Addr from, void *to, SizeT size) {
   /* The core refuses a fault catcher while it thinks that generated code is running. */
   Bool was_in_generated_code = VG_(in_generated_code);
   VG_(in_generated_code) = False;
   fault_catcher_t previous = VG_(set_fault_catcher)(catch_fault);
   Bool is_read = try_to_copy((const volatile UChar *)from, to, size);
   VG_(set_fault_catcher)(previous);
   VG_(in_generated_code) = was_in_generated_code;
   return is_read;
}
