/* Checks the memory that system calls touch. The core gives only the address, and the check needs
   the pointer's mark. So we look for that address among the call's arguments, and in the structures
   that the call has read so far, such as an iovec. If it is in neither, it is checked as a pointer
   with no mark. */
#include "kernel/syscalls.h"

#include "amd64/registers.h"
#include "areas/area.h"
#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/unset.h"
#include "check/unset_values.h"
#include "check/verdict.h"
#include "core/syscalls.h"
#include "core/threads.h"
#include "kernel/faults.h"
#include "kernel/mapping_calls.h"
#include "kernel/own_memory.h"
#include "kernel/shared_memory.h"
#include "kernel/signal_values.h"
#include "kernel/true_sizes.h"
#include "marks/shadow.h"
#include "marks/validity.h"
#include "report/errors.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define MAX_ARGUMENTS 8
/* The first structures that a call reads are the outer ones, and are always kept. Later ones
   overwrite each other in the remaining places. */
#define KEPT_STRUCTURES 8
#define MAX_STRUCTURES 16
#define LARGEST_STRUCTURE 16384

/* All of a call's checks come before it can block, so one record serves every thread. */
static struct {
   UInt number;
   UWord values[MAX_ARGUMENTS]; /* all arguments; `arguments` has only those of 64 bits */
   Pointer arguments[MAX_ARGUMENTS];
   UInt argument_count;
   const HChar *parameter; /* the name of the one being checked */
   Range structures[MAX_STRUCTURES];
   UInt structures_read;
} call;

typedef struct {
   Addr start;
   SizeT size;
   AccessKind kind;
   Bool has_candidate;
   Bool wants_mark; /* the best candidate fails --unmarked-pointers=report, so a tie beats it */
   Mark mark;       /* of the best candidate: the one with the most legal bytes */
   SizeT legal;     /* how many those are */
} Search;

static void note_argument(CorePart part, ThreadId tid, const HChar *name, PtrdiffT offset,
                          SizeT size) {
   if (part == Vg_CoreSysCall && checks_values())
      check_argument_is_set(tid, name, (Int)offset, size);
   if (part != Vg_CoreSysCall || size != sizeof(Addr) || call.argument_count == MAX_ARGUMENTS)
      return;
   call.arguments[call.argument_count++] = thread_word_at(tid, offset);
}

static void note_structure(Addr start, SizeT size) {
   if (size < sizeof(Addr) || size > LARGEST_STRUCTURE)
      return;
   UInt index = call.structures_read++;
   if (index >= MAX_STRUCTURES)
      index = KEPT_STRUCTURES + index % (MAX_STRUCTURES - KEPT_STRUCTURES);
   call.structures[index] = (Range){start, size};
}

static Bool is_settled(const Search *search) {
   return search->has_candidate && search->legal == search->size && !search->wants_mark;
}

Bool has_loose_size(Access *access) {
   Mark mark = whole_mark(access->pointer.mark);
   return mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind != AREA_HEAP &&
          (VG_(strcmp)(call.parameter, generic_ioctl) == 0 ||
           VG_(strcmp)(call.parameter, msync_start) == 0);
}

static void consider(Search *search, Mark mark) {
   if (is_settled(search))
      return;
   if (is_allowed(has_loose_size, &(Access){.pointer = {search->start, mark}}))
      mark = NO_MARK;
   Pointer pointer = {search->start, mark};
   SizeT legal = judge_access(pointer, search->size, search->kind);
   if (!search->has_candidate || legal > search->legal ||
       (search->wants_mark && legal == search->legal)) {
      search->wants_mark = is_forbidden_without_mark(VG_(get_running_tid)(), pointer);
      search->mark = mark;
      search->legal = legal;
   }
   search->has_candidate = True;
}

static void consider_words(Search *search, Range structure) {
   if (is_settled(search) ||
       !VG_(am_is_valid_for_client)(structure.start, structure.size, VKI_PROT_READ))
      return;
   for (SizeT offset = 0; offset + sizeof(Addr) <= structure.size && !is_settled(search);
        offset += sizeof(Addr))
      if (*(const Addr *)(structure.start + offset) == search->start)
         consider(search, load_pointer(structure.start + offset).mark);
}

static void find_pointer(Search *search) {
   for (UInt index = 0; index < call.argument_count; index++)
      if (call.arguments[index].addr == search->start)
         consider(search, call.arguments[index].mark);
   for (UInt index = 0; index < VG_MIN(call.structures_read, MAX_STRUCTURES); index++)
      consider_words(search, call.structures[index]);

   /* The buffer may be a member of a structure that an argument points to. */
   for (UInt index = 0; index < call.argument_count && !search->has_candidate; index++) {
      Pointer argument = call.arguments[index];
      if (argument.mark && search->start - argument.addr < access_reach(argument))
         consider(search, argument.mark);
   }
   if (!search->has_candidate) {
      consider(search, NO_MARK);
      search->wants_mark = False; /* the real pointer is unknown, and may have a mark */
   }
}

/* How much of a buffer the kernel surely takes as input. For an ioctl that it does not know, the
   core goes by the request's number, which may say `long` for an int, or cover the output too. */
static SizeT size_of_input(const HChar *name, SizeT size) {
   if (call.number == __NR_msync)
      return 0;
   if (call.number != __NR_ioctl || VG_(strcmp)(name, generic_ioctl) != 0)
      return size;
   return _VKI_IOC_DIR(call.values[1]) & _VKI_IOC_READ ? 0
          : size == sizeof(Long)                       ? sizeof(Int)
                                                       : size;
}

static void check_buffer(ThreadId tid, const HChar *name, Addr start, SizeT size, AccessKind kind) {
   if (kind == ACCESS_READ)
      size = size_that_kernel_reads(call.number, call.values, name, start, size);
   if (size == 0)
      return;
   Search search = {.start = start, .size = size, .kind = kind};
   call.parameter = name;
   find_pointer(&search);
   Pointer pointer = {start, search.mark};
   if (search.legal < size && bytes_unnoticed)
      search.legal = bytes_unnoticed(pointer, search.legal, size, kind);
   SizeT legal = mapped_bytes(start, search.legal);
   if (legal == size && search.wants_mark)
      report_unmarked_access(tid, pointer, size, kind == ACCESS_WRITE);
   if (legal == size && kind == ACCESS_READ && checks_values())
      check_buffer_is_set(tid, name, (Range){start, size_of_input(name, size)});
   if (legal == size)
      return;
   report_syscall(tid, name, (Pointer){start + legal, search.mark});
   if (kind == ACCESS_WRITE)
      heap_note_stray_write();
   guard_buffer(tid, start, size);
}

static void before_read(CorePart part, ThreadId tid, const HChar *name, Addr start, SizeT size) {
   if (part == Vg_CoreSysCall) {
      check_buffer(tid, name, start, size, ACCESS_READ);
      note_structure(start, size);
   } else if (part == Vg_CoreTranslate &&
              !mapped_bytes(start, judge_access((Pointer){start, NO_MARK}, 1, ACCESS_READ))) {
      report_jump(tid, start);
   }
}

static void before_write(CorePart part, ThreadId tid, const HChar *name, Addr start, SizeT size) {
   if (part == Vg_CoreSysCall)
      check_buffer(tid, name, start, size, ACCESS_WRITE);
}

/* Includes the terminator, or the first byte that cannot be read. */
static SizeT string_size(Addr start) {
   for (Addr addr = start;; addr++) {
      Bool is_new_page = addr == start || VG_IS_PAGE_ALIGNED(addr);
      if ((is_new_page && !VG_(am_is_valid_for_client)(addr, 1, VKI_PROT_READ)) ||
          *(const HChar *)addr == '\0')
         return addr - start + 1;
   }
}

static void before_string_read(CorePart part, ThreadId tid, const HChar *name, Addr start) {
   if (part == Vg_CoreSysCall)
      check_buffer(tid, name, start, string_size(start), ACCESS_READ);
}

void (*before_exec)(void);
void (*after_any_call)(UInt number);

static void before_syscall(ThreadId tid, UInt number, UWord *arguments, UInt count) {
   call.number = number;
   VG_(memcpy)(call.values, arguments, VG_MIN(count, MAX_ARGUMENTS) * sizeof *arguments);
   call.argument_count = call.structures_read = 0;
   if (number == __NR_io_uring_setup)
      distrust_unset_locals();
   if (number == __NR_io_uring_enter)
      stop_reporting_unset("io_uring fills buffers where Valgrind cannot see it");
   if (before_exec && (number == __NR_execve || number == __NR_execveat))
      before_exec();
   if (number == __NR_exit)
      areas_end_thread(tid);
   if (number == __NR_rt_sigqueueinfo || number == __NR_rt_tgsigqueueinfo)
      signal_value_sent(arguments[number == __NR_rt_sigqueueinfo ? 2 : 3]);
   /* __libc_freeres flushes the streams, which _exit and a fatal signal do not. */
   if (is_freeing_runtime && (number == __NR_write || number == __NR_lseek))
      refuse_syscall(tid, VKI_EBADF);
   before_mapping_call(number, arguments);
   guard_syscall(tid, number, arguments);
}

/* The core assumes that process_vm_writev writes to another process, so it has no event for a write
   to this one. */
static void clear_own_buffers(const struct vki_iovec *buffers, SizeT written) {
   for (; written; buffers++) {
      SizeT size = VG_MIN(written, buffers->iov_len);
      shadow_clear((Addr)buffers->iov_base, size);
      written -= size;
   }
}

/* The kernel drops the contents of these pages, and the core has no event for it. */
static void note_advice(Addr start, SizeT size, Int advice) {
   enum { DONT_NEED_LOCKED = 24, INSTALL_GUARD = 102 }; /* newer than some headers */
   if (advice == MADV_DONTNEED || advice == MADV_FREE || advice == MADV_REMOVE ||
       advice == DONT_NEED_LOCKED || advice == INSTALL_GUARD)
      shadow_clear(start, size);
   if (advice == INSTALL_GUARD)
      heap_note_remapping(start, size);
}

/* Many an ioctl fills a structure of which neither its number nor the core knows anything. So all
   that its argument can reach counts as set, unless the number says what is read or written. */
static void note_ioctl(ThreadId tid, UInt request) {
   enum { LARGEST = 1 << 16 };
   Pointer argument = thread_register(tid, RDX);
   if (checks_values() && _VKI_IOC_DIR(request) == _VKI_IOC_NONE &&
       mark_state(argument.mark) == MARK_IS_LIVE)
      make_set(argument.addr, VG_MIN(access_reach(argument), LARGEST));
}

static void after_syscall(ThreadId tid, UInt number, UWord *arguments, UInt count, SysRes result) {
   (void)count;
   if (after_any_call)
      after_any_call(number);
   if (number == __NR_ioctl && !sr_isError(result))
      note_ioctl(tid, arguments[1]);
   if (number == __NR_madvise && !sr_isError(result))
      note_advice(arguments[0], VG_PGROUNDUP(arguments[1]), (Int)arguments[2]);
   if (!sr_isError(result)) {
      shared_memory_note_call(number, arguments, sr_Res(result));
      after_mapping_call(tid, number, arguments, sr_Res(result));
   }
   if (number == __NR_rt_sigaction && !sr_isError(result))
      note_signal_action((Int)arguments[0]);
   if (number == __NR_rt_sigtimedwait && !sr_isError(result))
      signal_value_received(arguments[1]);
   if (number == __NR_process_vm_writev && !sr_isError(result) &&
       (Int)arguments[0] == VG_(getpid)())
      clear_own_buffers((const struct vki_iovec *)arguments[3], sr_Res(result));
}

void syscalls_register(void) {
   shared_memory_init();
   VG_(needs_syscall_wrapper)(before_syscall, after_syscall);
   VG_(track_pre_reg_read)(note_argument);
   VG_(track_pre_mem_read)(before_read);
   VG_(track_pre_mem_read_asciiz)(before_string_read);
   VG_(track_pre_mem_write)(before_write);
}
