/* The stages of VEX's translation that the tool steps in between. */
#pragma once

#include "core/private.h"

#include "libvex.h"

/* The core wants a block translated, which translate_with_vex does. */
VexTranslateResult on_translation(VexTranslateArgs *arguments);
VexTranslateResult translate_with_vex(VexTranslateArgs *arguments);

/* VEX has decoded a run of instructions, and has folded no constant yet. */
void on_decoded_run(IRSB *block);

/* Returns plain IR for a call of one of VEX's helpers, or NULL if it has none for the arguments. */
typedef IRExpr *(*Specialiser)(const HChar *name, IRExpr **arguments, IRStmt **before, Int count);

/* It has decoded all runs of the block. Returns the block flat and optimised, or NULL to have VEX
   do that. */
IRSB *on_decoded_block(IRSB *block, Addr address, Specialiser specialise);

/* While this is set, VEX does not flatten a run, or look for dead code after instrumentation. It
   must not be following jumps. */
extern Bool is_for_own_back_end;

/* The block that is running runs to its end, as when the gdbserver sets a breakpoint. */
void discard_all_translations(void);
void discard_translations_in(Addr start, SizeT size);

/* The program says that it has changed the code in that range. */
void on_discard_requested(Addr start, SizeT size);

/* Under --smc-check=all, the program may change any code without a word. */
Bool core_checks_all_code(void);
