/* Recognises the system calls by which a program sandboxes itself. */
#include "base/confinement.h"

#include "pub_tool_vkiscnums.h"

#include <linux/prctl.h>
#include <linux/resource.h>
#include <linux/seccomp.h>

/* Valgrind's older headers lack this one. */
enum { SYSCALL_LANDLOCK_RESTRICT_SELF = 446 };

Bool program_filters_calls;
void (*before_confinement)(void);

/* With a NULL filter, prctl only tests whether the kernel supports seccomp. prctl is the only way
   to set a filter that Valgrind passes on to the kernel. */
static Bool sets_filter(UInt number, const UWord *arguments) {
   return number == __NR_prctl && (Int)arguments[0] == PR_SET_SECCOMP &&
          (arguments[1] == SECCOMP_MODE_STRICT || arguments[2]);
}

static Bool may_bar_files(UInt number, const UWord *arguments) {
   switch (number) {
   case __NR_chroot:
   case __NR_pivot_root:
   case __NR_unshare:
   case __NR_setns:
   case __NR_setuid:
   case __NR_setreuid:
   case __NR_setresuid:
   case __NR_setfsuid:
   case SYSCALL_LANDLOCK_RESTRICT_SELF:
      return True;
   case __NR_setrlimit:
      return (UInt)arguments[0] == RLIMIT_FSIZE;
   case __NR_prlimit64:
      return (UInt)arguments[1] == RLIMIT_FSIZE && arguments[2];
   default:
      return sets_filter(number, arguments);
   }
}

void expect_confinement(UInt number, const UWord *arguments) {
   if (before_confinement && may_bar_files(number, arguments))
      before_confinement();
   program_filters_calls |= sets_filter(number, arguments);
}
