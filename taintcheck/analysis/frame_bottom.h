/* What lies at the bottom of a frame, under its variables. Offsets count from the CFA. */
#pragma once

#include "objects/frame_rules.h"

/* GCC makes room for an alloca block of constant size as it does for the locals, and then forms
   the block's address by `lea 15(%rsp)` and a mask. If the instruction at `ip` is such a `lea`,
   this sets the block's start, and the end of the most that it can have been asked for. */
Bool find_constant_alloca(const FunctionShape *function, Addr ip, Long *start, Long *end);

/* False only if the function is known to keep nothing below the stack pointer. */
Bool may_use_red_zone(const FunctionShape *function);
