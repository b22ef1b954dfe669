/* Finds the system calls and client requests that would let the program change an object's code,
   and discards all translations of that object before it can. */
#include "kernel/code_changes.h"

#include "base/confinement.h"
#include "core/program_calls.h"
#include "core/syscalls.h"
#include "core/translation.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>
#include <linux/ptrace.h>

/* Valgrind's older headers lack this one. */
enum { SYSCALL_OPENAT2 = 437 };

/* Set once the program can write to any object's code, as through /proc/self/mem. */
static Bool all_code_may_change;
/* Covers all the objects whose translations the present system call has discarded. */
static Addr doubted_start, doubted_end;

Bool has_fixed_code(const Object *object) {
   return !object->may_change_code && !all_code_may_change && !core_checks_all_code();
}

static void doubt(Object *object) {
   if (!has_fixed_code(object))
      return;
   object->may_change_code = True;
   discard_translations_in(object->start, object->end - object->start);
   doubted_start = doubted_end ? VG_MIN(doubted_start, object->start) : object->start;
   doubted_end = VG_MAX(doubted_end, object->end);
}

static void doubt_all(void) {
   for (Object *object = next_object(NULL); object; object = next_object(object))
      doubt(object);
   all_code_may_change = True;
}

/* With `unloads`, an object that lies wholly in the range is skipped: it is being unloaded, as at
   dlclose, and not patched. */
static void doubt_range(Addr start, SizeT size, Bool unloads) {
   Range range = {start, VG_MIN(size, ~start)};
   for (Object *object = first_object_after(start); object && object->start < end_of(range);
        object = next_object(object))
      if (object->code.start < end_of(range) && start < end_of(object->code) &&
          !(unloads && range_holds(range, object->start, object->end - object->start)))
         doubt(object);
}

static void doubt_pages(Addr start, SizeT size, Bool unloads) {
   doubt_range(start, VG_PGROUNDUP(size), unloads);
}

/* What is written to a file shows in each of its private mappings too. */
static void doubt_file(ULong device, ULong inode) {
   for (Object *object = next_object(NULL); object; object = next_object(object))
      if (object->device == device && object->inode == inode)
         doubt(object);
}

static void before_mapping(const UWord *arguments) {
   UWord flags = arguments[3];
   struct vg_stat status;
   if (flags & MAP_FIXED)
      doubt_pages(arguments[0], arguments[1], True);
   /* The core is about to make the same fstat call, so ours adds no risk under a seccomp filter. */
   if ((flags & MAP_SHARED) && !(flags & MAP_ANONYMOUS) && (arguments[2] & PROT_WRITE) &&
       VG_(fstat)((Int)arguments[4], &status) == 0)
      doubt_file(status.dev, status.ino);
}

/* As in /proc/self/mem and /proc/PID/task/TID/mem. */
static Bool is_named_mem(Addr path) {
   const HChar *name = (const HChar *)path;
   for (const HChar *next = name;; next++) {
      if ((next == name || VG_IS_PAGE_ALIGNED(next)) &&
          !VG_(am_is_valid_for_client)((Addr)next, 1, VKI_PROT_READ))
         return False;
      if (!*next)
         return VG_(strcmp)(name, "mem") == 0;
      if (*next == '/')
         name = next + 1;
   }
}

static void before_opening(Int folder, Addr path, UWord flags) {
   struct vki_stat status;
   if (!(flags & (VKI_O_WRONLY | VKI_O_RDWR)) || (flags & VKI_O_EXCL))
      return;
   if (is_named_mem(path))
      doubt_all();
   else if (!program_filters_calls &&
            !sr_isError(raw_syscall(__NR_newfstatat, folder, path, (UWord)&status, 0)))
      doubt_file(status.st_dev, status.st_ino);
}

static void find_changes(UInt number, const UWord *arguments) {
   switch (number) {
   case __NR_mprotect:
   case __NR_pkey_mprotect:
      doubt_pages(arguments[0], arguments[1], False);
      break;
   case __NR_mmap:
      before_mapping(arguments);
      break;
   case __NR_munmap:
      doubt_pages(arguments[0], arguments[1], True);
      break;
   case __NR_mremap:
      doubt_pages(arguments[0], arguments[1], False);
      if (arguments[3] & MREMAP_FIXED)
         doubt_pages(arguments[4], arguments[2], False);
      break;
   case __NR_open:
      before_opening(VKI_AT_FDCWD, arguments[0], arguments[1]);
      break;
   case __NR_openat:
      before_opening((Int)arguments[0], arguments[1], arguments[2]);
      break;
   case SYSCALL_OPENAT2: /* its flags are the first word of a structure */
      if (VG_(am_is_valid_for_client)(arguments[2], sizeof(UWord), VKI_PROT_READ))
         before_opening((Int)arguments[0], arguments[1], *(const UWord *)arguments[2]);
      break;
   case __NR_ptrace:
      if (arguments[0] == PTRACE_TRACEME)
         doubt_all();
      break;
   default:
      break;
   }
}

/* Whether the thread is waiting for its turn to run in that code. One in a system call does not
   count, as all of its registers are up to date. */
static Bool waits_in(Range code, ThreadId tid) {
   return tid != VG_(get_running_tid)() && !VG_(is_in_syscall)(tid) &&
          range_holds(code, VG_(get_IP)(tid), 1);
}

/* Whether `test` is true for some thread that is waiting to run in that code. */
static Bool any_waiting_thread(Range code, Bool (*test)(ThreadId tid)) {
   ThreadId tid = VG_INVALID_THREADID;
   Addr stack_low = 0, stack_high = 0;
   for (VG_(thread_stack_reset_iter)(&tid); VG_(thread_stack_next)(&tid, &stack_low, &stack_high);)
      if (waits_in(code, tid) && test(tid))
         return True;
   return False;
}

static Bool start_watching(ThreadId tid) {
   watch_for_turn(tid);
   return False;
}

static Bool is_still_waiting(ThreadId tid) { return !has_had_turn(tid); }

/* A translation does not save a register that the code after it overwrites. So a thread that is
   stopped between two blocks must run on in the unpatched code for a while, until it has set those
   registers. The limit is for threads that are waiting for each other in this function. */
static void let_threads_move_on(Range code) {
   enum { MOST_YIELDS = 1 << 20 };
   any_waiting_thread(code, start_watching);
   for (UInt count = 0; count < MOST_YIELDS && any_waiting_thread(code, is_still_waiting) &&
                        !VG_(is_exiting)(VG_(get_running_tid)());
        count++)
      VG_(vg_yield)();
}

void expect_code_changes(UInt number, const UWord *arguments) {
   doubted_end = 0;
   find_changes(number, arguments);
   if (doubted_end)
      let_threads_move_on((Range){doubted_start, doubted_end - doubted_start});
}

void on_discard_requested(Addr start, SizeT size) { doubt_range(start, size, False); }
