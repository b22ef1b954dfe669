/* Maps memory for the core and the tool, and asks for huge pages for the large mappings. */
#include "core/tuning.h"

#include "core/shortage.h"
#include "core/syscalls.h"

#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

CORE_WRAPPED(SysRes, VG_(am_mmap_anon_float_valgrind), (SizeT size));

void prefer_huge_pages(Addr start, SizeT size) {
   raw_syscall(__NR_madvise, start, size, MADV_HUGEPAGE, 0);
}

SysRes map_tool_memory(SizeT size) {
   SysRes result = REAL(VG_(am_mmap_anon_float_valgrind))(size);
   if (sr_isError(result) && on_mapping_refused())
      result = REAL(VG_(am_mmap_anon_float_valgrind))(size);
   if (!sr_isError(result) && size >= HUGE_PAGE_SIZE)
      prefer_huge_pages(sr_Res(result), size);
   return result;
}

/* The core fills its large tables and its cache of translations densely. Huge pages there save
   most of start-up's page faults, and many misses in the instruction TLB. */
SysRes WRAP(VG_(am_mmap_anon_float_valgrind))(SizeT size) { return map_tool_memory(size); }
