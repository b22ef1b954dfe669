/* Tests of the program's condition flags that VEX leaves to a helper. */
#pragma once

#include "backend/operation.h"

/* Stands for a call of amd64g_calculate_condition with these arguments. NO_VALUE if it takes that
   call. */
Value make_flag_test(const Value *arguments);
