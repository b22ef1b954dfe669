/* Shows what the analysis has found, for those who work on the tool. */
#pragma once

#include "objects/frame_rules.h"

/* Prints the function's blocks, the uses of its frame, and where its slots fall empty. Addresses
   are those of its file, as objdump shows them. */
void print_analysis(const FunctionShape *function, const HChar *name);
