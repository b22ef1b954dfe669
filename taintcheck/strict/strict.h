/* --unmarked-pointers=report: only a pointer with a mark may touch a heap block. */
#pragma once

#include "check/access.h"

extern Int strict_rule_is_on;

void strict_add_flags(void);

/* Whether the rule is on, and forbids this pointer what the other rules allow it. */
Bool breaks_strict_rule(ThreadId tid, Pointer pointer);

/* For an access that the other rules have passed. */
void strict_check(ThreadId tid, Pointer pointer, SizeT size, AccessKind kind);
