/* An access straight at a constant place forms no pointer, and so has no mark. Where the place
   shows that it has strayed from an array, it is given that array's mark, and so fails its check.
 */
#pragma once

#include "instrument/sums.h"

/* For a sum that has no index. Returns `address`, wrapped if the instruction accesses it as such a
   stray. */
IRExpr *marked_if_stray(const Run *run, const Sum *sum, IRExpr *address);
