/* What gdb and taintcheck.h can ask of the tool. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* For pre_clo_init and post_clo_init. */
void watchpoints_register(void);
void watchpoints_init(void);

/* A debugger is expected, or has set a breakpoint or watchpoint. The next two may be called only
 * then. */
extern Bool is_debugging;
/* Adds what must precede one of the program's statements. `ip` is that of the latest instruction,
   or 0 before the first. */
void watch_statement(IRSB *out, const IRStmt *statement, Addr ip);
void watch_end_of_block(IRSB *out);

/* Clears the marks of the registers that gdb has changed since the program stopped. */
void unmark_edited_registers(void);

/* Each returns False for a request that is not its own. */
Bool monitor_handle_request(ThreadId tid, UWord *args, UWord *result);
Bool pointer_handle_request(ThreadId tid, UWord *args, UWord *result);
