/* Makes the tool's system calls, and lets it answer or refuse the core's and the program's. */
#include "core/syscalls.h"

#include "pub_tool_libcsetjmp.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vkiscnums.h"

/* The start of a larger structure: the call's number, in one or two words, and its arguments. */
typedef struct {
   UWord words[8];
} Arguments;

typedef struct {
   enum { IS_COMPLETE = 1, IS_FOR_KERNEL } stage;
   SysRes result;
} Status;

/* What the core does before and after one kind of call. */
typedef struct {
   void (*before)(ThreadId tid, void *layout, Arguments *arguments, Status *status, UWord *flags);
   void (*after)(ThreadId tid, Arguments *arguments, Status *status);
} Handlers;

CORE_WRAPPED(SysRes, vgPlain_do_syscall,
             (UWord number, UWord a, UWord b, UWord c, UWord d, UWord e, UWord f, UWord g,
              UWord h));
/* NULL for an unknown call. The core asks anew just before each use of the answer. */
CORE_WRAPPED(const Handlers *, vgModuleLocal_get_linux_syscall_entry, (UInt number));
CORE_WRAPPED(void, vgSysWrap_generic_sys_mlockall_before,
             (ThreadId tid, void *layout, Arguments *arguments, Status *status, UWord *flags));
CORE_WRAPPED(void, vgSysWrap_linux_sys_io_setup_after,
             (ThreadId tid, Arguments *arguments, Status *status));

SysRes raw_syscall(UWord number, UWord a, UWord b, UWord c, UWord d) {
   return REAL(vgPlain_do_syscall)(number, a, b, c, d, 0, 0, 0, 0);
}

SysRes raw_mremap(Addr from, SizeT size, UWord flags, Addr to) {
   return REAL(vgPlain_do_syscall)(__NR_mremap, from, size, size, flags, to, 0, 0, 0);
}

void socket_option(Int socket, Int level, Int name, void *value, Int *size) {
   REAL(vgPlain_do_syscall)
   (__NR_getsockopt, socket, level, name, (UWord)value, (UWord)size, 0, 0, 0);
}

SysRes WRAP(vgPlain_do_syscall)(UWord number, UWord a, UWord b, UWord c, UWord d, UWord e, UWord f,
                                UWord g, UWord h) {
   SysRes result;
   return on_call_to_kernel(number, (const UWord[]){a, b, c, d}, &result)
             ? result
             : REAL(vgPlain_do_syscall)(number, a, b, c, d, e, f, g, h);
}

/* Keeps mlockall from counting as a call that may block, so that on_call_to_kernel sees it. */
void WRAP(vgSysWrap_generic_sys_mlockall_before)(ThreadId tid, void *layout, Arguments *arguments,
                                                 Status *status, UWord *flags) {
   enum { MAY_BLOCK = 2 };
   REAL(vgSysWrap_generic_sys_mlockall_before)(tid, layout, arguments, status, flags);
   expect_of_core(*flags & MAY_BLOCK, "SfMayBlock");
   *flags &= ~(UWord)MAY_BLOCK;
}

void WRAP(vgSysWrap_linux_sys_io_setup_after)(ThreadId tid, Arguments *arguments, Status *status) {
   expect_of_core(status->stage == IS_COMPLETE, "SyscallStatus");
   status->result = on_aio_ring_made(tid);
   if (!sr_isError(status->result))
      REAL(vgSysWrap_linux_sys_io_setup_after)(tid, arguments, status);
}

static const Handlers *core_handlers;
static UInt call_number, refusal;
/* The thread that `before_handler` is for. If its handler lets another thread into one, that
   overwrites both, and the first handler can no longer be left early. */
static ThreadId thread_in_handler = VG_INVALID_THREADID;
static VG_MINIMAL_JMP_BUF(before_handler);

/* The core completes some calls itself, right after it has announced their buffers. So a refusal
   leaves the core's handler at once. */
void refuse_syscall(ThreadId tid, UInt error) {
   refusal = error;
   if (tid == thread_in_handler)
      VG_MINIMAL_LONGJMP(before_handler);
}

static void handle_unless_refused(ThreadId tid, void *layout, Arguments *arguments, Status *status,
                                  UWord *flags) {
   const Arguments original = *arguments;
   expect_of_core((UInt)original.words[0] == call_number, "SyscallArgs");
   expect_of_core(status->stage == IS_FOR_KERNEL, "SyscallStatus");
   if (!refusal) {
      if (VG_MINIMAL_SETJMP(before_handler) == 0) {
         thread_in_handler = tid;
         core_handlers->before(tid, layout, arguments, status, flags);
         thread_in_handler = VG_INVALID_THREADID;
         return;
      }
   }
   thread_in_handler = VG_INVALID_THREADID;
   /* The core asserts that a call which fails here has its arguments unchanged. */
   *arguments = original;
   *status = (Status){IS_COMPLETE, VG_(mk_SysRes_Error)(refusal)};
   *flags = 0;
}

const Handlers *WRAP(vgModuleLocal_get_linux_syscall_entry)(UInt number) {
   static Handlers handlers = {.before = handle_unless_refused};
   call_number = number;
   refusal = 0;
   core_handlers = REAL(vgModuleLocal_get_linux_syscall_entry)(number);
   if (!core_handlers)
      return NULL;
   handlers.after = core_handlers->after;
   return &handlers;
}
