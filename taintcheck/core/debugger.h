/* The core's gdbserver, and its store of translations. */
#pragma once

#include "core/private.h"

#include "pub_tool_gdbserver.h"

CORE_FUNCTION(void, vgPlain_discard_translations, (Addr start, ULong size, const HChar *who));

/* The block that is running runs to its end, as when the gdbserver sets a breakpoint. */
static inline void discard_all_translations(void) {
   VG_(discard_translations)(0x1000, ~0xFFFUL, "taintcheck");
}

/* Talks to gdb, for as long as the program is stopped. */
CORE_WRAPPED(void, server_main, (void));

/* Inserts or removes a breakpoint or a watchpoint. */
CORE_WRAPPED(Bool, vgPlain_gdbserver_point, (PointKind kind, Bool inserts, Addr start, Int size));

typedef enum { VGDB_NO, VGDB_YES, VGDB_FULL } VgdbChoice;
CORE_VARIABLE(VgdbChoice, vgPlain_clo_vgdb);
/* The value of --vgdb-error when it is not given. */
#define VGDB_ERROR_NEVER 999999999
