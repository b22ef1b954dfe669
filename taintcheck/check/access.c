/* Reports illegal reads and writes. */
#include "check/access.h"

#include "amd64/registers.h"
#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/allowance.h"
#include "check/unset.h"
#include "check/verdict.h"
#include "core/syscalls.h"
#include "marks/address_space.h"
#include "marks/validity.h"
#include "report/errors.h"
#include "report/memcheck_flags.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

/* Every call of a replaced function has the same instruction, so its operands count too. */
typedef struct {
   Addr ip, first, second, stack_pointer;
} Running;

static Running last_reported, excused;

static Running running_in(ThreadId tid) {
   return (Running){VG_(get_IP)(tid), thread_register(tid, argument_register(0)).addr,
                    thread_register(tid, argument_register(1)).addr, VG_(get_SP)(tid)};
}

Bool has_just_been_reported(ThreadId tid) {
   Running now = running_in(tid), last = last_reported;
   last_reported.ip = 0;
   return VG_(memcmp)(&now, &last, sizeof now) == 0;
}

void excuse_running_access(void) { last_reported = excused = running_in(VG_(get_running_tid)()); }

static Bool is_excused(ThreadId tid) {
   Running now = running_in(tid), last = excused;
   excused.ip = 0;
   return VG_(memcmp)(&now, &last, sizeof now) == 0;
}

/* Makes the running instruction fault, as it would if the tool's own memory were not there. */
static void raise_segv(Addr addr) {
   vki_siginfo_t info = {.si_signo = VKI_SIGSEGV, .si_code = VKI_SEGV_MAPERR};
   info._sifields._sigfault._addr = (void *)addr;
   raw_syscall(__NR_rt_tgsigqueueinfo, VG_(getpid)(), VG_(gettid)(), VKI_SIGSEGV, (UWord)&info);
}

/* What an illegal read gets is garbage, and needs no second report for that. Further on, the bytes
   are more likely to be another area's, which may really be unset. */
static void count_illegal_part_as_set(Pointer pointer, SizeT legal, SizeT size, AccessKind kind) {
   enum { LONGEST_OVERRUN = 256 };
   if (kind != ACCESS_READ || !checks_values())
      return;
   for (SizeT offset = legal; offset < VG_MIN(size, legal + LONGEST_OVERRUN); offset++) {
      Pointer byte = pointer_plus(pointer, (SSizeT)offset);
      if (!is_all_set(byte.addr, 1) && !judge_access(byte, 1, ACCESS_READ))
         make_set(byte.addr, 1);
   }
}

static void report(Pointer pointer, SizeT size, AccessKind kind) {
   ThreadId tid = VG_(get_running_tid)();
   if (is_unset_pointer(pointer))
      report_unset_pointer(tid, pointer, size);
   else if (!is_excused(tid))
      report_access(tid, pointer, size, kind == ACCESS_WRITE);
   if (kind == ACCESS_WRITE)
      heap_note_stray_write();
   last_reported = running_in(tid);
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
   Bool is_unset = is_unset_pointer(pointer);
   if (!is_unset &&
       (LIKELY(legal == size) ||
        use_next_allowance(NULL, AT_LAST, &(Access){pointer, size, kind, legal, {0, 0}})))
      report_if_unmarked(pointer, size, kind);
   else if (is_unset || !bytes_unnoticed || bytes_unnoticed(pointer, legal, size, kind) < size) {
      count_illegal_part_as_set(pointer, legal, size, kind);
      report(pointer, size, kind);
   }
}

Bool access_check_range(Pointer pointer, SizeT size, UInt unit, AccessKind kind) {
   if (size <= access_reach(pointer))
      return True;
   if (UNLIKELY(is_unset_pointer(pointer))) {
      report(pointer, unit, kind);
      return False;
   }
   SizeT legal = judge_access(pointer, size, kind);
   if (legal < size && bytes_unnoticed)
      legal = bytes_unnoticed(pointer, legal, size, kind);
   if (legal < size)
      report(pointer_plus(pointer, (SSizeT)(legal - legal % unit)), unit, kind);
   else
      report_if_unmarked(pointer, unit, kind);
   count_illegal_part_as_set(pointer, legal, size, kind);
   return legal == size;
}

void access_below_red_zone(Addr addr, SizeT depth, SizeT size) {
   ThreadId tid = VG_(get_running_tid)();
   if (is_ignored_depth(depth))
      return;
   report_access_because(tid, addr, size, True,
                         "A signal handler may overwrite what lies below the red zone");
   last_reported = running_in(tid);
}

void access_check_call(Addr target, Mark mark) {
   ThreadId tid = VG_(get_running_tid)();
   Pointer pointer = {target, mark};
   if (is_unset_pointer(pointer))
      report_unset_pointer(tid, pointer, 1);
}
