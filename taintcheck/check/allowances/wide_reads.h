/* Allowances for reads that are wider than needed. Compilers and libraries read whole aligned words
   and vectors, which cannot fault, and ignore the extra bytes. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_partial_load;
/* An aligned load that covers the end of one variable and the start of the next does not show which
   of the two the pointer is for. So it passes, and leaves the choice to a later access. */
AllowanceRule is_load_across_guess;
/* Without its debug file, ld.so's string functions have no names, and so cannot be replaced. */
AllowanceRule is_loader_reading_vectors;
void note_partial_load(Access *access);
