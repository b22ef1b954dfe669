/* The core's gdbserver. */
#pragma once

#include "core/private.h"

typedef enum { VGDB_NO, VGDB_YES, VGDB_FULL } VgdbChoice;
CORE_VARIABLE(VgdbChoice, VG_(clo_vgdb));
/* The value of --vgdb-error when it is not given. */
#define VGDB_ERROR_NEVER 999999999

/* From gdb's first contact on, the core may add to translations. */
extern Bool has_met_debugger;

/* The program stops, so that gdb can look at it, and goes on. */
void on_debugger_stop(void);
void on_debugger_resume(void);

/* gdb is about to insert or remove a breakpoint or a watchpoint. */
void on_debugger_point(void);
