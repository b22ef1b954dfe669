/* Pointers that have been moved to another area by a distance whose marks were incomplete. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_borrowed_mark, is_borrowed_dead_mark;

/* After a realloc, programs move their pointers by `new - old`. Held in an int, that difference
   has no mark, so the pointer keeps the old block's. */
AllowanceRule was_moved_after_realloc;

/* A JIT compiler knows where its data lies, and saves a register by reaching one block from
   another: `mov 0x2a40(%r14), %rax`. This is asked of each such constant, as the access's address,
   when the code is translated. */
AllowanceRule is_long_displacement;
