/* Leaves a library's own blocks to that library. It may have ways to allocate that we do not
   replace, such as jemalloc's mallocx, and only it can resize or free those blocks. */
#pragma once

#include "amd64/registers.h"

/* For a replaced function whose first argument is a block. If the library has made that block, this
   returns True and tells the preload to call the original function. The caller must then do nothing
   more. */
Bool passes_on_foreign_block(Registers *registers);
