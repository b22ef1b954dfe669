/* Tells an overrun into another chunk from an allocator that steps there on purpose.

   Both are a chunk's pointer plus an offset, so we go by where headers lie, what the mark has been
   used for before, and who is calling. A mark that the allocator is found to hold is no longer
   trusted, as the allocator may leave it in any link. */
#pragma once

#include "check/access.h"
#include "check/allowance.h"
#include "features/pools/chunks.h"

/* How many of the bytes come before a chunk that the pointer must not reach. They are all
   addressable, but not all in `own`, which is the chunk with the pointer's mark or NULL. */
SizeT bytes_before_stray(Pointer pointer, Chunk *own, SizeT size, AccessKind kind);

/* The signs of an allocator at work. Only bytes_before_stray may ask these. */
AllowanceRule is_old_link, has_read_records, is_step_to_neighbour, is_allocator_running;

/* Call when the program has made the bytes at `pointer` accessible. Doing so outside the pointer's
   chunk is a sign of the allocator. */
void note_opener(Pointer pointer);

/* The mark of the chunk that has just been freed, or NO_MARK once another is made. The functions
   that free a chunk may go on to use its pointer. */
extern Mark just_freed;
