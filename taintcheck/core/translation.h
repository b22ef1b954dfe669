/* The stages of VEX's translation that the tool steps in between. */
#pragma once

#include "core/private.h"

#include "libvex.h"

CORE_WRAPPED(VexTranslateResult, LibVEX_Translate, (VexTranslateArgs * arguments));

/* Receives each run of instructions as decoded, before any constant is folded. */
CORE_WRAPPED(IRSB *, do_minimal_initial_iropt_BB, (IRSB * block));

CORE_WRAPPED(void, sanityCheckIRSB,
             (const IRSB *block, const HChar *stage, Bool must_be_flat, IRType word));
CORE_VARIABLE(Int, vgPlain_clo_sanity_level);

/* Encodes one host instruction. All but `code` is only passed on. */
CORE_WRAPPED(Int, emit_AMD64Instr,
             (Bool * is_profile_counter, UChar *code, Int room, const void *instruction,
              UWord is_64_bit, UWord host, const void *chain_slow, const void *chain_fast,
              const void *jump_indirect, const void *jump_assisted));
