/* Decides how far the back end may look ahead in the program's code, to leave out writes of
   registers that the program will not read. */
#pragma once

#include "analysis/liveness.h"

/* False once something could read a general register in the middle of a block. */
Bool may_defer_registers(void);

CodeAhead code_ahead_of(Addr ip);
