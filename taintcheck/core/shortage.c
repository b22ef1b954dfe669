/* Tells the tool that the core has run out of memory or of mappings, so that it can name the cause.
   The core itself would end the run with pages of statistics. */
#include "core/shortage.h"

#include "core/private.h"

#include "pub_tool_libcbase.h"

CORE_WRAPPED(void, vgModuleLocal_am_barf_toolow, (const HChar *limit));
CORE_STRING(table_of_mappings, "VG_N_SEGMENTS");
/* Out of memory, the core's first step is this listing. */
CORE_WRAPPED(void, vgPlain_am_show_nsegments, (Int log_level, const HChar *reason));
CORE_STRING(out_of_memory, "out_of_memory");

void WRAP(vgModuleLocal_am_barf_toolow)(const HChar *limit) {
   if (VG_(strcmp)(limit, table_of_mappings) == 0)
      on_too_many_mappings();
   REAL(vgModuleLocal_am_barf_toolow)(limit);
}

void WRAP(vgPlain_am_show_nsegments)(Int log_level, const HChar *reason) {
   if (VG_(strcmp)(reason, out_of_memory) == 0)
      on_out_of_memory();
   REAL(vgPlain_am_show_nsegments)(log_level, reason);
}
