/* Keeps a chunk's mark with the program and out of the allocator.

   An allocator function is one whose code holds a request that makes, frees or resizes a chunk.
   A pointer gets the chunk's mark as it is returned from there, and gives it up, for its host's,
   as it is passed in. So headers, free lists and bump pointers never see a chunk's mark. */
#pragma once

#include "amd64/registers.h"
#include "features/pools/chunks.h"
#include "objects/frame_rules.h"

Bool is_allocator_function(const FunctionShape *function);
/* Whether the running thread is in an allocator function, or a few calls below one. A caller
   that asked for `own`, which may be NULL, does not count: it is a user with an inlined free. */
Bool is_within_allocator(const Chunk *own);

/* For generated code, at the start of an allocator function, and at the return that leaves the
   stack pointer at `sp_after_allocator`. */
void take_back_marks(Registers *registers);
extern Addr sp_after_allocator;
void return_taken_marks(void);
