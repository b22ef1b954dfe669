/* Switches on the support for custom allocators, which costs nothing until the program makes its
   first chunk or inaccessible byte. All code is then translated again, with the additions in
   code.h. */
#pragma once

#include "pub_tool_basics.h"

typedef enum {
   POOLS_OFF,
   POOLS_ON,
   POOLS_ON_STACK, /* locals have holes too, so even accesses at the stack pointer are tested */
} PoolMode;

extern PoolMode pool_mode;

/* Does nothing if the mode is that high already. */
void raise_pool_mode(PoolMode mode);
