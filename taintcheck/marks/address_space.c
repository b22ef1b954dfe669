/* Maps the tool's own memory, and the heap. */
#include "marks/address_space.h"

#include "core/mappings.h"
#include "core/memory.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define READ_WRITE (PROT_READ | PROT_WRITE)
#define UNCOUNTED (MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE)

static Addr tables_end = TOOL_START;
Addr mapped_heap_end = HEAP_START;

void address_space_init(void) {
   SizeT size = SHADOW_END - TOOL_START;
   SysRes result =
      REAL(vgPlain_am_do_mmap_NO_NOTIFY)(TOOL_START, size, READ_WRITE, UNCOUNTED, -1, 0);
   if (sr_isError(result))
      give_up("the system refused %lu GB of address space for the shadow (%s).\n"
              "Only the pages that the program writes take memory. Lift the limits with\n"
              "'ulimit -v unlimited' and 'ulimit -d unlimited', and set vm.overcommit_memory to 0 "
              "or 1.",
              size >> 30, VG_(strerror)(sr_Err(result)));
   raw_syscall(__NR_madvise, TOOL_START, size, MADV_DONTDUMP, 0);
   /* Huge pages would make each sparse write cost 2 MB. */
   raw_syscall(__NR_madvise, TOOL_START, size, MADV_NOHUGEPAGE, 0);

   /* The core has no call that maps its own memory at a fixed place, so we change the owner. */
   REAL(vgPlain_am_notify_client_mmap)(TOOL_START, size, READ_WRITE, UNCOUNTED, -1, 0);
   ((NSegment *)VG_(am_find_nsegment)(TOOL_START))->kind = SkAnonV;
}

void *reserve_table(SizeT size) {
   Addr start = tables_end;
   tables_end += VG_PGROUNDUP(size);
   tl_assert(tables_end <= MARK_TABLE - (1UL << 31));
   return (void *)start;
}

void discard_pages(Addr start, SizeT size) {
   /* The call fails on pages that the program has locked. */
   if (sr_isError(raw_syscall(__NR_madvise, start, size, MADV_DONTNEED, 0)))
      VG_(memset)((void *)start, 0, size);
}

void prefer_huge_pages(Addr start, SizeT size) {
   raw_syscall(__NR_madvise, start, size, MADV_HUGEPAGE, 0);
}

Bool move_own_pages(Addr to, Addr from, SizeT size) {
   enum { KEEP_OLD_MAPPING = 4 }; /* MREMAP_DONTUNMAP, from Linux 5.7 on */
   UWord flags = MREMAP_MAYMOVE | MREMAP_FIXED | KEEP_OLD_MAPPING;
   return !sr_isError(VG_(do_syscall)(__NR_mremap, from, size, size, flags, to, 0, 0, 0));
}

/* The heap's mapping never shrinks. If the kernel counted it as promised memory, it would refuse
   every fork once the heap had ever been larger than RAM. */
Bool map_heap(Addr start, SizeT size) {
   if (sr_isError(REAL(vgPlain_am_do_mmap_NO_NOTIFY)(start, size, READ_WRITE, UNCOUNTED, -1, 0)))
      return False;
   REAL(vgPlain_am_notify_client_mmap)(start, size, READ_WRITE, UNCOUNTED, -1, 0);
   mapped_heap_end = VG_MAX(mapped_heap_end, start + size);
   return True;
}

Bool system_would_grant(SizeT size) {
   SysRes trial =
      REAL(vgPlain_am_do_mmap_NO_NOTIFY)(0, size, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   if (!sr_isError(trial))
      raw_syscall(__NR_munmap, sr_Res(trial), size, 0, 0);
   return !sr_isError(trial);
}
