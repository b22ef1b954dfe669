/* An access to a slot that optimised code has left, but may have come back to. */
#pragma once

#include "check/allowance.h"

AllowanceRule may_be_in_scope;
void refill_vacant_slot(Access *access);
