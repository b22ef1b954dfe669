/* Once GCC's optimiser has found a pointer equal to a frame address, it may use it in that one's
   place: what ran up to the end of one variable goes on as the address of the next variable. */
#pragma once

#include "amd64/registers.h"
#include "check/allowance.h"
#include "objects/dwarf/variables.h"

/* Whether one register may serve two of its locals, and whether in the way described above. */
Bool may_mix_up_locals(const FunctionInfo *function);
Bool may_substitute_equals(const FunctionInfo *function);

/* Whether any 64 bits are the live mark of one of the function's variables, and no guess. */
Bool is_variable_of(Mark mark, const FunctionInfo *function);

/* For a pointer with such a mark. */
AllowanceRule has_left_its_variable;

/* Generated code calls this when the registers at those offsets are equal; -1 stands for memory. */
void pointers_found_equal(Registers *registers, Long one, Long other, const FunctionInfo *function);
