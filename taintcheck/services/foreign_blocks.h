/* An allocator library has more ways to allocate than we replace, such as jemalloc's mallocx. What
   they return is its own to resize and free. */
#pragma once

#include "amd64/registers.h"

/* For a service whose first argument is a block. If that is the library's, this tells the preload
   to call the original function, and the service must do nothing more. */
Bool passes_on_foreign_block(Registers *registers);
