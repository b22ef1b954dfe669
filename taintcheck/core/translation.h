/* The stages of VEX's translation that the tool steps in between. */
#pragma once

#include "core/private.h"

#include "libvex.h"

/* The core wants a block translated, which translate_with_vex does. */
VexTranslateResult on_translation(VexTranslateArgs *arguments);
VexTranslateResult translate_with_vex(VexTranslateArgs *arguments);

/* VEX has decoded a run of instructions, and has folded no constant yet. */
void on_decoded_run(IRSB *block);

/* It has decoded all runs of the block, and is about to optimise it. */
void on_decoded_block(void);

/* The block that is running runs to its end, as when the gdbserver sets a breakpoint. */
void discard_all_translations(void);
