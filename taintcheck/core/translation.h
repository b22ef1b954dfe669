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

/* It has encoded one host instruction at `code`. Returns the length of what is there afterwards.
   `dispatcher` is where indirect jumps go. */
Int on_host_instruction(UChar *code, Int length, const void *dispatcher);

/* The block that is running runs to its end, as when the gdbserver sets a breakpoint. */
void discard_all_translations(void);

/* The dispatcher's cache from the program's addresses to their translations. Each set starts with
   its latest pair. A wrong guess at the hash would only cost speed. */
#define FAST_CACHE_SET_BITS 13
#define FAST_CACHE_SET_SHIFT 6
CORE_VARIABLE(UChar, vgPlain_tt_fast);
