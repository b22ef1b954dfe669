/* Keeps a chunk's mark out of the custom allocator that made it.

   An allocator function is one that contains a client request to make, free or resize a chunk. A
   pointer gets the chunk's mark as it is returned from such a function. As it is passed in, it gets
   the mark of the memory that holds the pool instead. So headers, free lists and bump pointers
   never see a chunk's mark. */
#pragma once

#include "amd64/registers.h"
#include "features/pools/chunks.h"
#include "objects/frame_rules.h"

Bool is_allocator_function(const FunctionShape *function);
/* Whether the running thread is in an allocator function, or a few calls below one. A caller that
   is on the allocation stack of `own`, which may be NULL, does not count: it is the program's code,
   with the allocator's free inlined. */
Bool is_within_allocator(const Chunk *own);

/* Generated code calls take_back_marks at the start of an allocator function, and
   return_taken_marks at the return that leaves the stack pointer at `sp_after_allocator`. */
void take_back_marks(Registers *registers);
extern Addr sp_after_allocator;
void return_taken_marks(void);
