/* --marks=N: lets pass what hardware with N reusable marks would let pass.

   The exact marks stay the ground truth. Each area has a small mark as well, which is consulted
   only about an illegal access, so fewer marks can hide a report but never add one. */
#pragma once

#include "check/access.h"
#include "features/feature.h"

extern const Feature limited_feature;

/* The rest is private to this folder. limited_heap_init makes the small marks of adjacent heap
   blocks differ. */
void limited_heap_init(void);

/* The first `legal` of the `size` bytes are legal, and the next is not. Returns how many pass
   with small marks, and counts a collision if all do. */
SizeT bytes_passing(Pointer pointer, SizeT legal, SizeT size, AccessKind kind);

void print_collisions(void);
