/* Accesses that miss the window of a mapping's mark, and are legal all the same. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_beyond_hole, is_in_open_mapping;
void move_window_to_own(Access *access);
void move_window_to_open(Access *access);
