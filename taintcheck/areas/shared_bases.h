/* An optimiser sees a frame as one piece. Where one array's address, its end or a base moved out
   of it equals another's, it keeps both in one register, which has only one mark. */
#pragma once

#include "marks/registers.h"

/* For the checked access at `ip`: what generated code must set once it has passed, or NULL. */
Bool *flag_for_first_run(Addr ip);

/* Whether the running instruction reaches another part of its own frame in that way. The pointer
   has a live local's mark, which does not allow the access. */
Bool is_reached_from_shared_base(Pointer pointer, SizeT size);

/* The same pointer may be passed on instead. For the call at `ip`: a word that is not 0 while
   generated code must call loosen_shared_arguments with it first, or NULL. */
UWord *flag_for_call(Addr ip);
void loosen_shared_arguments(Registers *registers, UWord *flag);
