/* Looks ahead in the program's code, to see whether the condition flags still matter. */
#pragma once

#include "base/range.h"

/* Whether the code at `ip` sets all of them before it can read one. It reads only within `code`. */
Bool are_flags_dead_at(Addr ip, Range code);
