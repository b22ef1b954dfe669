/* Keeps marks true to their values when the kernel or the core changes memory and registers. */
#pragma once

#include "pub_tool_basics.h"

void events_register(void);

/* NULL, or what must hear that the contents of a range are gone, and that access to one is
   granted. */
extern void (*after_mapping_ends)(Addr start, SizeT size);
extern void (*after_access_granted)(Addr start, SizeT size);
