/* The stages of VEX's translation that the tool steps in between. */
#pragma once

#include "core/private.h"

#include "libvex.h"

CORE_WRAPPED(VexTranslateResult, LibVEX_Translate, (VexTranslateArgs * arguments));

/* Receives each run of instructions as decoded, before any constant is folded. */
CORE_WRAPPED(IRSB *, do_minimal_initial_iropt_BB, (IRSB * block));

CORE_WRAPPED(IRSB *, cprop_BB, (IRSB * block));
CORE_WRAPPED(void, sanityCheckIRSB,
             (const IRSB *block, const HChar *stage, Bool must_be_flat, IRType word));
CORE_VARIABLE(Int, vgPlain_clo_sanity_level);

CORE_WRAPPED(SysRes, vgPlain_am_mmap_anon_float_valgrind, (SizeT size));

/* The dispatcher's cache from the program's addresses to their translations. Each set starts with
   its latest pair. A wrong guess at the hash would only cost speed. */
#define FAST_CACHE_SET_BITS 13
#define FAST_CACHE_SET_SHIFT 6
CORE_VARIABLE(UChar, vgPlain_tt_fast);

/* Encodes one host instruction. All but `code` is only passed on. */
CORE_WRAPPED(Int, emit_AMD64Instr,
             (Bool * is_profile_counter, UChar *code, Int room, const void *instruction,
              UWord is_64_bit, UWord host, const void *chain_slow, const void *chain_fast,
              const void *jump_indirect, const void *jump_assisted));
