/* The rule for a pointer that has passed the first zero of its string literal. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_in_longer_literal;
void widen_literal(Access *access);
