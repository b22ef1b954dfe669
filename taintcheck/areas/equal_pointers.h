/* Once GCC's optimiser has found a pointer equal to a frame address, it may use it in that one's
   place: what ran up to the end of an array goes on as the address of the next variable. */
#pragma once

#include "debuginfo/variables.h"
#include "marks/registers.h"
#include "marks/shadow.h"

Bool may_substitute_equals(const FunctionInfo *function);

/* Generated code calls this when the registers at those offsets are equal; -1 stands for memory. */
void pointers_found_equal(Registers *registers, Long one, Long other, const FunctionInfo *function);

/* It may also reach any place in the frame from a register that holds a variable's address. Whether
   the running instruction does so with this pointer, which has a live local's mark. */
Bool is_constant_step_in_frame(Pointer pointer, SizeT size);
