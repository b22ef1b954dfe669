/* Gives the core huge pages, and spares VEX some passes. */
#include "core/tuning.h"

#include "core/shortage.h"
#include "core/syscalls.h"

#include "pub_tool_tooliface.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

CORE_VARIABLE(Int, VG_(clo_sanity_level));
CORE_WRAPPED(SysRes, VG_(am_mmap_anon_float_valgrind), (SizeT size));
CORE_WRAPPED(IRSB *, cprop_BB, (IRSB * block));
CORE_WRAPPED(void, sanityCheckIRSB,
             (const IRSB *block, const HChar *stage, Bool must_be_flat, IRType type));

Bool vex_skips_passes, vex_must_check_ir;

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

/* VEX's two checks of each block's IR are a tenth of translation time. */
void WRAP(sanityCheckIRSB)(const IRSB *block, const HChar *stage, Bool must_be_flat, IRType type) {
   if (VG_(clo_sanity_level) > 1 || vex_must_check_ir || !vex_skips_passes)
      REAL(sanityCheckIRSB)(block, stage, must_be_flat, type);
}

/* VEX folds constants again after instrumentation, and ours leaves next to none. */
IRSB *WRAP(cprop_BB)(IRSB *block) { return vex_skips_passes ? block : REAL(cprop_BB)(block); }
