/* An optimiser sees a frame as one piece. Where one array's address, its end or a base moved out
   of it equals another's, it keeps both in one register, which has only one mark. */
#pragma once

#include "amd64/registers.h"
#include "check/allowance.h"

/* For the checked access at `ip`: what generated code must set once it has passed, unless it is
   set; or NULL. */
Bool *flag_for_first_run(Addr ip);

/* The running instruction reaches another variable of its own frame, as it did at its first run. */
AllowanceRule is_from_shared_base;
/* The same for a temporary, at a constant distance from a register that outlasts calls. */
AllowanceRule is_constant_step;
void note_shared_base(Access *access);

/* The same pointer may be passed on instead. For the call at `ip`: a word that is not 0 while
   generated code must call loosen_shared_arguments with it first, or NULL. */
UWord *flag_for_call(Addr ip);
void loosen_shared_arguments(Registers *registers, UWord *flag);
/* For an argument with the mark of one of the caller's variables. */
AllowanceRule points_into_neighbour;
