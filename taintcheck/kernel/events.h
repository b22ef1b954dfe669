/* Keeps marks in step with their values when the kernel or the core changes memory or registers. */
#pragma once

#include "pub_tool_basics.h"

void events_register(void);

/* If set, these are called when a mapping's contents are gone, and when mprotect grants access to a
   range. */
extern void (*after_mapping_ends)(Addr start, SizeT size);
extern void (*after_access_granted)(Addr start, SizeT size);
