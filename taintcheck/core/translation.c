/* Discards translations through the core, and notices when the program asks the core to do so. */
#include "core/translation.h"
#include "core/block_versions.h"

#include "pub_tool_libcbase.h"

CORE_VARIABLE(UInt, VG_(clo_smc_check));
CORE_WRAPPED(void, VG_(discard_translations), (Addr start, ULong size, const HChar *who));
/* How `who` starts for VALGRIND_DISCARD_TRANSLATIONS, and for the instruction clflush. */
CORE_STRING(for_program, "scheduler(V");

void discard_translations_in(Addr start, SizeT size) {
   forget_found_versions();
   REAL(VG_(discard_translations))(start, size, "taintcheck");
}

void discard_all_translations(void) { discard_translations_in(0x1000, ~0xFFFUL); }

void WRAP(VG_(discard_translations))(Addr start, ULong size, const HChar *who) {
   if (VG_(strncmp)(who, for_program, sizeof for_program - 1) == 0)
      on_discard_requested(start, size);
   forget_found_versions();
   REAL(VG_(discard_translations))(start, size, who);
}

Bool core_checks_all_code(void) {
   enum { SMC_CHECK_ALL = 2 };
   return VG_(clo_smc_check) == SMC_CHECK_ALL;
}
