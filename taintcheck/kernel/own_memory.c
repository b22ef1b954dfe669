/* Finds the system calls that would reach the memory of the tool or the core. */
#include "kernel/own_memory.h"

#include "core/syscalls.h"
#include "kernel/placement.h"
#include "report/errors.h"

#include "pub_tool_aspacehl.h"
#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>
#include <linux/uio.h>

#define OWN_KINDS (SkAnonV | SkFileV)

/* The first byte of Valgrind's own memory that the kernel would reach in the buffer, or 0. The
   kernel copies in order, and stops at an unmapped page. */
static Addr own_byte_in_buffer(Addr start, SizeT size) {
   SizeT mapped = mapped_bytes(start, size);
   const NSegment *next = mapped < size ? VG_(am_find_nsegment)(start + mapped) : NULL;
   return next && (next->kind & OWN_KINDS) ? start + mapped : 0;
}

/* The same for madvise, which carries on past unmapped pages. */
static Addr own_byte_in_range(Addr start, SizeT size) {
   Addr found = own_byte_in_buffer(start, size);
   if (found || mapped_bytes(start, size) == size)
      return found;
   Int count = 0;
   Addr *starts = VG_(get_segment_starts)(OWN_KINDS, &count);
   for (Int index = 0; index < count && !found; index++)
      if (starts[index] >= start && starts[index] - start < size)
         found = starts[index];
   VG_(free)(starts);
   return found;
}

void guard_buffer(ThreadId tid, Addr start, SizeT size) {
   if (own_byte_in_buffer(start, size))
      refuse_syscall(tid, VKI_EFAULT);
}

static void guard_advice(ThreadId tid, Addr start, SizeT size, Int advice) {
   Addr own = advice >= MADV_DONTNEED ? own_byte_in_range(start, size) : 0;
   if (!own)
      return;
   /* Only advice that destroys contents is reported. A correct program may give any other advice to
      everything in /proc/self/maps. */
   if (advice == MADV_DONTNEED || advice == MADV_FREE || advice == MADV_REMOVE)
      report_syscall(tid, "madvise(start)", (Pointer){own, NO_MARK});
   refuse_syscall(tid, VKI_ENOMEM);
}

static Bool is_own_thread(Int id) {
   return !sr_isError(raw_syscall(__NR_tgkill, VG_(getpid)(), id, 0, 0));
}

static void guard_targets(ThreadId tid, const struct vki_iovec *targets, SizeT count) {
   if (count > UIO_MAXIOV ||
       !VG_(am_is_valid_for_client)((Addr)targets, count * sizeof *targets, VKI_PROT_READ))
      return;
   for (SizeT index = 0; index < count; index++) {
      Addr own = own_byte_in_buffer((Addr)targets[index].iov_base, targets[index].iov_len);
      if (own) {
         report_syscall(tid, "process_vm_writev(rvec[...])", (Pointer){own, NO_MARK});
         refuse_syscall(tid, VKI_EFAULT);
      }
   }
}

void guard_syscall(ThreadId tid, UInt number, const UWord *arguments) {
   if (number == __NR_mmap)
      guard_mapping(tid, arguments[0], arguments[1], arguments[3]);
   if (number == __NR_madvise)
      guard_advice(tid, arguments[0], arguments[1], (Int)arguments[2]);
   if (number == __NR_process_vm_writev && is_own_thread((Int)arguments[0]))
      guard_targets(tid, (const struct vki_iovec *)arguments[3], arguments[4]);
}
