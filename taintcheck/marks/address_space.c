/* Maps the tool's own memory, and the heap. */
#include "marks/address_space.h"

#include "base/give_up.h"
#include "core/memory.h"
#include "core/shortage.h"
#include "core/syscalls.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define READ_WRITE (PROT_READ | PROT_WRITE)

static Addr tables_end = TOOL_START;
Addr mapped_heap_end = HEAP_START;

/* Uses MAP_NORESERVE. The shadow and the heap's mapping never shrink, so if the kernel counted them
   as committed memory, it would refuse every fork once the heap had been larger than RAM. */
static SysRes map_for_program(Addr start, SizeT size) {
   UInt flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE;
   SysRes result = raw_mmap(start, (Mapping){size, READ_WRITE, flags, -1, 0});
   if (!sr_isError(result))
      VG_(am_notify_client_mmap)(start, size, READ_WRITE, flags, -1, 0);
   return result;
}

/* A program may reach vm.max_map_count and carry on, so Valgrind must be able to as well. We hold
   spare mappings to give up then: an madvise on one page splits our mapping in three, and undoing
   it joins them again. */
enum { SPARE_SPLITS = 4, SPLIT_DISTANCE = 2 * VKI_PAGE_SIZE };
static Addr split_pages;

static void hold_spare_mappings(void) {
   split_pages = (Addr)reserve_table((SizeT)(SPARE_SPLITS + 1) * SPLIT_DISTANCE);
   for (Addr split = 1; split <= SPARE_SPLITS; split++)
      raw_syscall(__NR_madvise, split_pages + split * SPLIT_DISTANCE, VKI_PAGE_SIZE, MADV_RANDOM,
                  0);
}

Bool on_mapping_refused(void) {
   Addr start = split_pages;
   split_pages = 0;
   return start &&
          !sr_isError(raw_syscall(__NR_madvise, start, (SizeT)(SPARE_SPLITS + 1) * SPLIT_DISTANCE,
                                  MADV_NORMAL, 0));
}

void advise_as_own(Addr start, SizeT size) {
   raw_syscall(__NR_madvise, start, size, MADV_DONTDUMP, 0);
   /* Huge pages would make each sparse write cost 2 MB. */
   raw_syscall(__NR_madvise, start, size, MADV_NOHUGEPAGE, 0);
}

void address_space_init(void) {
   SizeT size = TOOL_END - TOOL_START;
   SysRes result = map_for_program(TOOL_START, size);
   if (sr_isError(result))
      give_up(
         "the system refused %lu GB of address space for the shadow (%s).\n"
         "Only the pages that the program writes take memory. Lift the limits with\n"
         "'ulimit -v unlimited' and 'ulimit -d unlimited', and set vm.overcommit_memory to 0 or 1.",
         size >> 30, VG_(strerror)(sr_Err(result)));
   advise_as_own(TOOL_START, size);

   /* The core cannot map its own memory at a fixed address. So this was mapped as the program's,
      and now becomes Valgrind's. */
   ((NSegment *)VG_(am_find_nsegment)(TOOL_START))->kind = SkAnonV;
   hold_spare_mappings();
}

void *reserve_table(SizeT size) {
   Addr start = tables_end;
   tables_end += VG_PGROUNDUP(size);
   tl_assert(tables_end <= MARK_TABLE);
   return (void *)start;
}

void discard_pages(Addr start, SizeT size) {
   /* The call fails on pages that the program has locked. */
   if (sr_isError(raw_syscall(__NR_madvise, start, size, MADV_DONTNEED, 0)))
      VG_(memset)((void *)start, 0, size);
}

Bool move_own_pages(Addr to, Addr from, SizeT size) {
   enum { KEEP_OLD_MAPPING = 4 }; /* MREMAP_DONTUNMAP, from Linux 5.7 on */
   UWord flags = MREMAP_MAYMOVE | MREMAP_FIXED | KEEP_OLD_MAPPING;
   return !sr_isError(raw_mremap(from, size, flags, to));
}

Bool map_heap(Addr start, SizeT size) {
   if (sr_isError(map_for_program(start, size)))
      return False;
   mapped_heap_end = VG_MAX(mapped_heap_end, start + size);
   return True;
}

Bool system_would_grant(SizeT size) {
   SysRes trial = raw_mmap(0, (Mapping){size, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0});
   if (!sr_isError(trial))
      raw_syscall(__NR_munmap, sr_Res(trial), size, 0, 0);
   return !sr_isError(trial);
}

SizeT mapped_bytes(Addr start, SizeT size) {
   Addr addr = start;
   while (addr - start < size) {
      const NSegment *segment = VG_(am_find_nsegment)(addr);
      if (!segment || !((segment->kind & (SkAnonC | SkFileC | SkShmC)) ||
                        VG_(am_addr_is_in_extensible_client_stack)(addr)))
         break;
      addr = segment->end + 1;
   }
   return VG_MIN(size, addr - start);
}
