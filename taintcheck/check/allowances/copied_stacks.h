/* Allowances for continuations, and for coroutines that share one stack. Both copy the stack away,
   and later copy it back. */
#pragma once

#include "check/allowance.h"

/* A call such as memcpy that saves or restores a part of the thread's stack. */
AllowanceRule is_copy_of_stack;
void note_copy_of_stack(Access *access);

/* An access to a local whose frame has ended, but has since been copied back. */
AllowanceRule is_in_restored_frame;
