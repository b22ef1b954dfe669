/* --marks=N: lets pass what hardware with N reusable marks would let pass.

   The exact marks stay the ground truth. Each area has a small mark as well, which is consulted
   only about an illegal access, so fewer marks can hide a report but never add one. */
#pragma once

#include "areas/heap.h"
#include "check/access.h"

void limited_add_flags(void);

/* False with --marks=unique, when nothing below but limited_print may be called. */
Bool marks_are_limited(void);

/* Makes the allocator skip slots where no small mark would differ from both neighbours'. */
void limited_heap_init(void);
/* As heap_allocate, and the block's small mark differs from its neighbours'. */
Pointer limited_heap_allocate(BlockRequest request);

/* The first `legal` of the `size` bytes are legal, and the next is not. Returns how many pass
   with small marks, and counts a collision if all do. */
SizeT bytes_passing(Pointer pointer, SizeT legal, SizeT size, AccessKind kind);

void limited_print(void);
