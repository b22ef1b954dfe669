/* Reports illegal reads and writes. */
#include "check/access.h"

#include "areas/heap/heap.h"
#include "check/allowance.h"
#include "check/verdict.h"
#include "core/syscalls.h"
#include "marks/address_space.h"
#include "report/errors.h"

#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

Addr last_reported_ip;

/* Makes the running instruction fault, as it would if the tool's own memory were not there. */
static void raise_segv(Addr addr) {
   vki_siginfo_t info = {.si_signo = VKI_SIGSEGV, .si_code = VKI_SEGV_MAPERR};
   info._sifields._sigfault._addr = (void *)addr;
   raw_syscall(__NR_rt_tgsigqueueinfo, VG_(getpid)(), VG_(gettid)(), VKI_SIGSEGV, (UWord)&info);
}

static void report(Pointer pointer, SizeT size, AccessKind kind) {
   ThreadId tid = VG_(get_running_tid)();
   report_access(tid, pointer, size, kind == ACCESS_WRITE);
   if (kind == ACCESS_WRITE)
      heap_note_stray_write();
   last_reported_ip = VG_(get_IP)(tid);
   if (pointer.addr >= HEAP_END)
      raise_segv(pointer.addr);
}

static void report_if_unmarked(Pointer pointer, SizeT size, AccessKind kind) {
   if (UNLIKELY(lacks_needed_mark) && lacks_needed_mark(VG_(get_running_tid)(), pointer))
      report_unmarked_access(VG_(get_running_tid)(), pointer, size, kind == ACCESS_WRITE);
}

void access_check(Addr addr, Mark mark, UWord shape) {
   Pointer pointer = {addr, mark};
   SizeT size = size_in_shape(shape);
   AccessKind kind = shape & 1;
   SizeT legal = judge_access(pointer, size, kind);
   if (LIKELY(legal == size) ||
       use_next_allowance(NULL, AT_LAST, &(Access){pointer, size, kind, legal, {0, 0}}))
      report_if_unmarked(pointer, size, kind);
   else if (!bytes_unnoticed || bytes_unnoticed(pointer, legal, size, kind) < size)
      report(pointer, size, kind);
}

Bool access_check_range(Pointer pointer, SizeT size, UInt unit, AccessKind kind) {
   if (size <= access_reach(pointer))
      return True;
   SizeT legal = judge_access(pointer, size, kind);
   if (legal < size && bytes_unnoticed)
      legal = bytes_unnoticed(pointer, legal, size, kind);
   if (legal < size)
      report(pointer_plus(pointer, (SSizeT)(legal - legal % unit)), unit, kind);
   else
      report_if_unmarked(pointer, unit, kind);
   return legal == size;
}
