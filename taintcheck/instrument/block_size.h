/* VEX has fixed room for a block's IR and for its machine code. A row of instructions that work
   lane by lane would overflow either, so such a block ends early. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

#include "libvex.h"

/* Returns how many of the raw block's statements to keep, and aims it at what follows them. */
Int cut_short(IRSB *block);

/* Translates a block. The pointer is what the core gets; a cache may put its own function there. */
VexTranslateResult translate_block(VexTranslateArgs *arguments);
extern VexTranslateResult (*translate_or_reuse)(VexTranslateArgs *arguments);

/* Makes the records that a translation needs, and lists them in its log, but makes no code. */
void decode_only(VexTranslateArgs *arguments);
