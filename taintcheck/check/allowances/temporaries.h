/* Tells an overrun into the padding after a variable from a longer temporary in the same place. */
#pragma once

#include "check/allowance.h"

/* Whether the function's code shows that it builds an object there that is long enough. */
AllowanceRule is_in_longer_temporary;
void widen_to_temporary(Access *access);
