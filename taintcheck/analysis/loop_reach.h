/* Looks ahead at a running loop, to see how far it is going to read. */
#pragma once

#include "amd64/register_model.h"
#include "base/range.h"

/* Whether the load at `ip` will go on word by word until it has left `area`. `registers` are
   as they are before it. False in doubt. */
Bool will_read_past(Addr ip, const PartlyKnown registers[GENERAL_REGISTERS], MemoryReader read,
                    Range area);
