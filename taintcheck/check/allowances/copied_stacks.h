/* Continuations, and coroutines that share one stack, copy it away and later copy it back. */
#pragma once

#include "check/allowance.h"

/* A memory function that saves or restores a part of the thread's stack. */
AllowanceRule is_copy_of_stack;
void note_copy_of_stack(Access *access);

/* A local whose frame has ended, and has since been copied back. */
AllowanceRule is_in_restored_frame;
