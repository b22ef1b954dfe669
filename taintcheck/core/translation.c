/* Steps into VEX's translation of a block. */
#include "core/translation.h"

#include "pub_tool_libcbase.h"

CORE_VARIABLE(UInt, VG_(clo_smc_check));
CORE_WRAPPED(void, VG_(discard_translations), (Addr start, ULong size, const HChar *who));
/* How `who` starts for VALGRIND_DISCARD_TRANSLATIONS, and for the instruction clflush. */
CORE_STRING(for_program, "scheduler(V");
CORE_WRAPPED(VexTranslateResult, LibVEX_Translate, (VexTranslateArgs * arguments));
CORE_WRAPPED(IRSB *, do_minimal_initial_iropt_BB, (IRSB * block));
CORE_WRAPPED(IRSB *, do_iropt_BB,
             (IRSB * block, Specialiser specialise, void *needs_precise_state, UWord updates,
              Addr address, UWord processor));

CORE_WRAPPED(void, do_deadcode_BB, (IRSB * block));

Bool is_for_own_back_end;

void discard_translations_in(Addr start, SizeT size) {
   REAL(VG_(discard_translations))(start, size, "taintcheck");
}

void discard_all_translations(void) { discard_translations_in(0x1000, ~0xFFFUL); }

void WRAP(VG_(discard_translations))(Addr start, ULong size, const HChar *who) {
   if (VG_(strncmp)(who, for_program, sizeof for_program - 1) == 0)
      on_discard_requested(start, size);
   REAL(VG_(discard_translations))(start, size, who);
}

Bool core_checks_all_code(void) {
   enum { SMC_CHECK_ALL = 2 };
   return VG_(clo_smc_check) == SMC_CHECK_ALL;
}

VexTranslateResult translate_with_vex(VexTranslateArgs *arguments) {
   return REAL(LibVEX_Translate)(arguments);
}

VexTranslateResult WRAP(LibVEX_Translate)(VexTranslateArgs *arguments) {
   return on_translation(arguments);
}

IRSB *WRAP(do_minimal_initial_iropt_BB)(IRSB *block) {
   on_decoded_run(block);
   return is_for_own_back_end ? block : REAL(do_minimal_initial_iropt_BB)(block);
}

void WRAP(do_deadcode_BB)(IRSB *block) {
   if (!is_for_own_back_end)
      REAL(do_deadcode_BB)(block);
}

IRSB *WRAP(do_iropt_BB)(IRSB *block, Specialiser specialise, void *needs_precise_state,
                        UWord updates, Addr address, UWord processor) {
   IRSB *optimised = on_decoded_block(block, address, specialise);
   if (optimised)
      return optimised;
   if (is_for_own_back_end)
      block = REAL(do_minimal_initial_iropt_BB)(block);
   return REAL(do_iropt_BB)(block, specialise, needs_precise_state, updates, address, processor);
}
