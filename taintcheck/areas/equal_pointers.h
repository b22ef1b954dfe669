/* Once GCC's optimiser has found a pointer equal to a frame address, it may use it in that one's
   place: what ran up to the end of one variable goes on as the address of the next variable. */
#pragma once

#include "debuginfo/variables.h"
#include "marks/registers.h"

Bool may_substitute_equals(const FunctionInfo *function);

/* Generated code calls this when the registers at those offsets are equal; -1 stands for memory. */
void pointers_found_equal(Registers *registers, Long one, Long other, const FunctionInfo *function);
