/* Optimised code that moves from a container and then destroys it need not empty it. The old object
   then still seems to own the buffer, with its old size, while the new one grows. */
#pragma once

#include "check/allowance.h"

/* Whether some other container has the same buffer, and a size that takes in the access. */
AllowanceRule has_other_owner;
