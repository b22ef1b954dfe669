/* Warns of lost `long double` precision. Valgrind holds each x87 register as a double, and this
   prints one note when that first changes what the program stores, converts or compares. */
#pragma once

#include "libvex_ir.h"

/* Call once the flags are read. */
void long_doubles_init(void);

/* Takes an instrumented block, and returns the same one unless it uses the x87's registers. */
IRSB *watch_long_doubles(IRSB *block);
