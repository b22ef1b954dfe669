/* The core completes some calls itself, right after it has announced their buffers. So a refusal
   leaves the core's handler at once. */
#include "check/refusal.h"

#include "core/syscall_table.h"

#include "pub_tool_libcsetjmp.h"
#include "pub_tool_threadstate.h"

static const SyscallEntry *core_entry;
static UInt refusal;

/* Only a handler that has not let another thread's run can be left. */
static ThreadId thread_in_handler = VG_INVALID_THREADID;
static VG_MINIMAL_JMP_BUF(before_handler);

void refuse_syscall(ThreadId tid, UInt error) {
   refusal = error;
   if (tid == thread_in_handler)
      VG_MINIMAL_LONGJMP(before_handler);
}

static void handle_unless_refused(ThreadId tid, void *layout, SyscallArguments *arguments,
                                  SyscallStatus *status, UWord *flags) {
   const SyscallArguments original = *arguments;
   if (!refusal) {
      if (VG_MINIMAL_SETJMP(before_handler) == 0) {
         thread_in_handler = tid;
         core_entry->before(tid, layout, arguments, status, flags);
         thread_in_handler = VG_INVALID_THREADID;
         return;
      }
   }
   thread_in_handler = VG_INVALID_THREADID;
   /* The core asserts that a call which fails here has its arguments unchanged. */
   *arguments = original;
   *status = (SyscallStatus){SYSCALL_IS_COMPLETE, VG_(mk_SysRes_Error)(refusal)};
   *flags = 0;
}

const SyscallEntry *WRAP(vgModuleLocal_get_linux_syscall_entry)(UInt number) {
   static SyscallEntry entry = {.before = handle_unless_refused};
   refusal = 0;
   core_entry = REAL(vgModuleLocal_get_linux_syscall_entry)(number);
   if (!core_entry)
      return NULL;
   entry.after = core_entry->after;
   return &entry;
}
