/* Compilers and libraries read whole aligned words and vectors, which cannot fault, and ignore the
   bytes that they did not want. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_partial_load;
/* Such a load cannot tell which side of a guess is meant, so the guess stays open. */
AllowanceRule is_load_across_guess;
/* Without its debug file, ld.so's string functions have no names, and so cannot be replaced. */
AllowanceRule is_loader_reading_vectors;
