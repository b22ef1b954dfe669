/* Leaves a library's own blocks to that library. It may have ways to allocate that we do not
   replace, such as jemalloc's mallocx, and only it can resize or free those blocks. */
#pragma once

#include "amd64/registers.h"
#include "marks/address_space.h"

/* For a block outside our heap, which has been passed to `function`. */
Bool is_foreign_block(Addr block, Addr function);

/* For a replaced function whose first argument is a block. If the library has made that block, this
   returns True and tells the preload to call the original function. The caller must then do nothing
   more. */
static inline Bool passes_on_foreign_block(Registers *registers) {
   Addr block = word_argument(registers, 0);
   Bool passes = UNLIKELY(block && !is_heap_address(block)) &&
                 is_foreign_block(block, registers->values.guest_NRADDR);
   registers->values.guest_R11 = passes;
   registers->marks.guest_R11 = NO_MARK;
   return passes;
}
