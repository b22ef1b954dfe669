/* Nothing in this folder costs anything until the program makes its first chunk or hole. Then all
   code is translated again, with the additions in code.h. */
#pragma once

#include "pub_tool_basics.h"

typedef enum {
   POOLS_OFF,
   POOLS_ON,
   POOLS_ON_STACK, /* holes in locals too, which code may reach straight from the stack pointer */
} PoolMode;

extern PoolMode pool_mode;

/* Does nothing if the mode is that high already. */
void raise_pool_mode(PoolMode mode);
