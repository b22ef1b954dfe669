/* Drops writes to the guest state that VEX keeps, though nothing will read them: the condition
   flags where all the code that follows sets them anew, and RIP and RSP before a load from the
   stack, which cannot fault. */
#pragma once

#include "libvex_ir.h"

/* For an optimised block that starts at `ip`. */
void drop_dead_puts(IRSB *block, Addr ip);
