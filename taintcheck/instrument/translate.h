/* Takes a block from the program's code to ours. */
#pragma once

#include "pub_tool_basics.h"

#include "libvex.h"

/* The pointer is what the core gets; a cache may put its own function there. */
VexTranslateResult translate_block(VexTranslateArgs *arguments);
extern VexTranslateResult (*translate_or_reuse)(VexTranslateArgs *arguments);

/* Makes the records that a translation needs, and lists them in its log, but makes no code. */
void decode_only(VexTranslateArgs *arguments);

/* After the options are read. */
void translation_init(void);
