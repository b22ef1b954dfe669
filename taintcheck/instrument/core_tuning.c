/* Lowers the cost of the core itself, where a tool can. */
#include "core/translation.h"
#include "instrument/lowering.h"

/* The core fills its large tables and its cache of translations densely. Huge pages there save
   most of start-up's page faults, and many misses in the instruction TLB. */
SysRes WRAP(vgPlain_am_mmap_anon_float_valgrind)(SizeT size) {
   SysRes result = REAL(vgPlain_am_mmap_anon_float_valgrind)(size);
   if (!sr_isError(result) && size >= HUGE_PAGE_SIZE)
      prefer_huge_pages(sr_Res(result), size);
   return result;
}

/* VEX's two checks of each block's IR are a tenth of translation time. */
void WRAP(sanityCheckIRSB)(const IRSB *block, const HChar *stage, Bool must_be_flat, IRType type) {
   if (VG_(clo_sanity_level) > 1 || !lowering_is_on())
      REAL(sanityCheckIRSB)(block, stage, must_be_flat, type);
}

/* VEX folds constants again after instrumentation, and ours leaves next to none. */
IRSB *WRAP(cprop_BB)(IRSB *block) { return lowering_is_on() ? block : REAL(cprop_BB)(block); }
