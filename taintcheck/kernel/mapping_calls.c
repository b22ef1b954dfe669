/* Tells areas/mappings/ what each system call has mapped and unmapped. The core's events do not say
   which call it was, or what the program had asked for. */
#include "kernel/mapping_calls.h"

#include "amd64/registers.h"
#include "areas/mappings/mappings.h"
#include "base/options.h"
#include "objects/object.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_deduppoolalloc.h"
#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

/* None of these calls blocks, so one record serves every thread. */
static struct {
   Bool covers_other_memory; /* that is mapped, and has no mapping's mark */
   Range detached;
} pending;

static SizeT size_of_segment(Addr start) {
   const NSegment *segment = VG_(am_find_nsegment)(start);
   return segment && segment->kind == SkShmC ? segment->end + 1 - start : 0;
}

/* A program may map over its own array or block, and go on to use both pointers as one. */
static Bool covers_other_memory(Range range) {
   for (Addr addr = range.start; addr < end_of(range) && addr < HEAP_END;) {
      const Piece *piece = piece_at(addr);
      const NSegment *segment = VG_(am_find_nsegment)(addr);
      if (!piece && mapped_bytes(addr, 1))
         return True;
      if (!piece && !segment)
         break;
      addr = piece ? end_of(piece->range) : segment->end + 1;
   }
   return False;
}

void before_mapping_call(UInt number, const UWord *arguments) {
   if (!options.check_mappings)
      return;
   if (number == __NR_mmap)
      pending.covers_other_memory =
         (arguments[3] & MAP_FIXED) && covers_other_memory((Range){arguments[0], arguments[1]});
   else if (number == __NR_mremap)
      pending.covers_other_memory =
         (arguments[3] & MREMAP_FIXED) && covers_other_memory((Range){arguments[4], arguments[2]});
   else if (number == __NR_shmat)
      pending.covers_other_memory = mapped_bytes(arguments[1], 1) && !piece_at(arguments[1]);
   else if (number == __NR_shmdt)
      pending.detached =
         piece_at(arguments[0]) ? piece_at(arguments[0])->making.range : (Range){0, 0};
}

/* The runtime maps libraries and the stacks of threads, whose variables get marks of their own. */
static Bool is_made_by_runtime(ThreadId tid) {
   Addr ips[2];
   UInt count = VG_(get_StackTrace)(tid, ips, 2, NULL, NULL, 0);
   return is_runtime_code(ips[0]) && (count < 2 || is_runtime_code(ips[1]));
}

static MappingCall this_call(ThreadId tid, const HChar *name) {
   return (MappingCall){name, VG_(get_ECU_from_ExeContext)(VG_(record_ExeContext)(tid, 0)),
                        running_tag()};
}

/* The copy is never freed, as stored reports point to it. */
static const HChar *file_at(Addr start) {
   static DedupPoolAlloc *names;
   const NSegment *segment = VG_(am_find_nsegment)(start);
   const HChar *name = segment ? VG_(am_get_filename)(segment) : NULL;
   if (name && !names)
      names = VG_(newDedupPA)(4096, 1, VG_(malloc), "taintcheck.mapped_files", VG_(free));
   return name ? VG_(allocEltDedupPA)(names, VG_(strlen)(name) + 1, name) : NULL;
}

static void unmap(ThreadId tid, const HChar *name, Range range) {
   if (range.size && first_piece_in(range))
      mappings_cut(range, this_call(tid, name));
}

static void begin(ThreadId tid, const HChar *name, Range range, Bool is_shared, Pointer wanted) {
   wanted.mark = whole_mark(wanted.mark);
   if (pending.covers_other_memory || !range.size)
      return;
   Making making = {this_call(tid, name), range, file_at(range.start), is_shared};
   set_thread_mark(tid, RAX, mapping_begin(making, wanted));
}

static void after_mmap(ThreadId tid, const UWord *arguments, Addr result) {
   /* The kernel makes these larger than was asked for. */
   if ((arguments[3] & (MAP_HUGETLB | MAP_GROWSDOWN)) && !piece_at(result))
      return;
   if (is_made_by_runtime(tid))
      return;
   Pointer wanted = thread_register(tid, RDI);
   /* The core rounds a hint up, and the kernel down. */
   if (wanted.addr - result + VKI_PAGE_SIZE < 2 * VKI_PAGE_SIZE)
      wanted.addr = result;
   begin(tid, "mmap", (Range){result, VG_PGROUNDUP(arguments[1])}, arguments[3] & MAP_SHARED,
         wanted);
}

static void after_mremap(ThreadId tid, const UWord *arguments, Addr result) {
   Range old = {arguments[0], VG_PGROUNDUP(arguments[1])};
   Range now = {result, VG_PGROUNDUP(arguments[2])};
   const Piece *piece = piece_at(old.start);
   if (!piece)
      return;
   Bool is_shared = piece->making.is_shared;
   Pointer wanted = {old.start, piece->area->mark};
   if (result != old.start)
      wanted = arguments[3] & MREMAP_FIXED ? thread_register(tid, R8) : (Pointer){0, NO_MARK};
   if (result != old.start && !(arguments[3] & MREMAP_DONTUNMAP))
      unmap(tid, "mremap", old);
   else if (result == old.start && now.size < old.size)
      unmap(tid, "mremap", (Range){end_of(now), old.size - now.size});
   begin(tid, "mremap", now, is_shared, wanted);
}

void after_mapping_call(ThreadId tid, UInt number, const UWord *arguments, Addr result) {
   if (!options.check_mappings)
      return;
   if (number == __NR_mmap)
      after_mmap(tid, arguments, result);
   else if (number == __NR_mremap)
      after_mremap(tid, arguments, result);
   else if (number == __NR_munmap)
      unmap(tid, "munmap", (Range){arguments[0], VG_PGROUNDUP(arguments[1])});
   else if (number == __NR_shmdt)
      unmap(tid, "shmdt", pending.detached);
   else if (number == __NR_shmat && !is_made_by_runtime(tid))
      begin(tid, "shmat", (Range){result, size_of_segment(result)}, True,
            (Pointer){arguments[1] ? result : 0, thread_register(tid, RSI).mark});
}
