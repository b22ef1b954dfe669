/* Starts the program that the checked one has asked for with execve. */
#include "kernel/exec.h"

#include "base/options.h"
#include "core/startup.h"
#include "core/syscalls.h"
#include "kernel/suite_launch.h"
#include "kernel/suite_link.h"
#include "report/text.h"

#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vkiscnums.h"

/* A program starts itself again through /proc/self/exe, but to the kernel that is the tool. */
static const HChar *as_program_means(const HChar *path) {
   static HChar program[VKI_PATH_MAX];
   HChar link[40];
   VG_(sprintf)(link, "/proc/%d/exe", VG_(getpid)());
   if (!text_equals(path, "/proc/self/exe") && !text_equals(path, link))
      return path;
   VG_(sprintf)(link, "/proc/self/fd/%d", VG_(cl_exec_fd));
   return VG_(readlink)(link, program, sizeof program - 1) > 0 ? program : path;
}

SysRes start_next_program(const HChar *path, HChar **arguments, HChar **environment) {
   path = as_program_means(path);
   if (options.is_in_suite) {
      restore_environment(environment);
      leave_suite(path);
   }
   return raw_syscall(__NR_execve, (UWord)path, (UWord)arguments, (UWord)environment, 0);
}
