/* Finds out whether a branch on an unset value decides anything. An optimiser may turn
   `has_value && value == 3` round, and compare the value first. If `has_value` is false, both ways
   of that branch then come to the same place, with the same effect. */
#pragma once

#include "amd64/register_model.h"

/* For the conditional jump at `ip`, with the general registers as they are now. False for any other
   instruction, and in doubt. */
Bool is_idle_branch(Addr ip, const PartlyKnown registers[GENERAL_REGISTERS], MemoryReader read);
