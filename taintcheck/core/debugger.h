/* The core's gdbserver, and its store of translations. */
#pragma once

#include "core/private.h"

CORE_FUNCTION(void, vgPlain_discard_translations, (Addr start, ULong size, const HChar *who));

/* The block that is running runs to its end, as when the gdbserver sets a breakpoint. */
static inline void discard_all_translations(void) {
   VG_(discard_translations)(0x1000, ~0xFFFUL, "taintcheck");
}
