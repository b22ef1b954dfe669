/* Support for gdb, and for the client requests of taintcheck.h. */
#pragma once

#include "features/feature.h"

#include "pub_tool_basics.h"

extern const Feature debugging_feature;

/* The rest is private to this folder. These two are called from pre_clo_init and post_clo_init. */
void watchpoints_register(void);
void watchpoints_init(void);

/* Clears the marks of the registers that gdb has changed since the program stopped. */
void unmark_edited_registers(void);

/* Returns False for any request but a monitor command. */
Bool monitor_handle_request(ThreadId tid, UWord *args, UWord *result);
