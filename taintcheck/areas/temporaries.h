/* Tells an overrun into the padding after a variable from a longer temporary in the same place. */
#pragma once

#include "marks/shadow.h"

/* For an access that a live local's mark does not allow. Widens the area if the function's code
   shows that it builds an object there that is long enough. */
void widen_if_temporary(Pointer pointer, SizeT size);
