/* Tells the tool when the core's gdbserver stops or resumes the program, and when gdb sets a
   breakpoint or a watchpoint. */
#include "core/debugger.h"

#include "pub_tool_gdbserver.h"

CORE_WRAPPED(void, server_main, (void));
CORE_WRAPPED(Bool, vgPlain_gdbserver_point, (PointKind kind, Bool inserts, Addr start, Int size));

Bool has_met_debugger;

void WRAP(server_main)(void) {
   has_met_debugger = True;
   on_debugger_stop();
   REAL(server_main)();
   on_debugger_resume();
}

Bool WRAP(vgPlain_gdbserver_point)(PointKind kind, Bool inserts, Addr start, Int size) {
   on_debugger_point();
   return REAL(vgPlain_gdbserver_point)(kind, inserts, start, size);
}
