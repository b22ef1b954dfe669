/* Maps memory for the core and the tool, and asks for huge pages for the large mappings. */
#include "core/tuning.h"

#include "core/shortage.h"
#include "core/start_up_memory.h"
#include "core/syscalls.h"

#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

void prefer_huge_pages(Addr start, SizeT size) {
   raw_syscall(__NR_madvise, start, size, MADV_HUGEPAGE, 0);
}

SysRes map_tool_memory(SizeT size) {
   Addr start = take_start_up_memory(size);
   if (start)
      return VG_(mk_SysRes_Success)(start);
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
