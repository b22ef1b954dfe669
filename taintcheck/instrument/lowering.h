/* Gives our own parts of a block better machine code than VEX can.

   VEX would spill every live register round each slow-path call, and needs three instructions to
   reach the shadow. So, once it has finished optimising, we turn those parts into plain loads and
   stores with telltale displacements. VEX allocates registers for them as usual, and amd64/emit.c
   then replaces each with the real code. The GS segment, which Valgrind leaves free, points at the
   mark table. */
#pragma once

#include "pub_tool_tooliface.h"

/* Lowering stays off if the flags say so or the system does not let us set GS. */
void lowering_init(void);

/* VEX's final pass over the block, which is made of trees by then. */
IRSB *lower_block(IRSB *block);
