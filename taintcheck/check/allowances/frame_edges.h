/* With no debug information, one area covers all of a frame's locals, and .eh_frame tells only
   roughly where those start and end. */
#pragma once

#include "check/allowance.h"

/* Below the area, but above the stack pointer or in the red zone. */
AllowanceRule is_deeper_in_frame;
void deepen_frame(Access *access);

/* Above the area, where the function has yet to push a register or has popped it already. libffi
   pops RBP, and then keeps a result in the red zone. */
AllowanceRule is_in_popped_slot;

AllowanceRule is_in_own_rounding;
