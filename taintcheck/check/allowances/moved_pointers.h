/* Allowances for a pointer that has been moved to another area by adding a distance, and has the
   wrong mark because the distance lacked one or both of its marks. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_borrowed_mark, is_borrowed_dead_mark;

/* After a realloc, programs move their pointers by `new - old`. If that difference is held in an
   int, it has no mark, so the pointer keeps the old block's. */
AllowanceRule was_moved_after_realloc;

/* A JIT compiler knows where its data lies, and saves a register by reaching one block from
   another: `mov 0x2a40(%r14), %rax`. This rule is asked at translation time, with the displacement
   in place of the access's address. */
AllowanceRule is_long_displacement;
