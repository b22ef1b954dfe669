/* What the function that a call leads to may do with its first argument. Each takes the address of
   a call that has been decoded, and says yes if the callee is not known. */
#pragma once

#include "objects/dwarf/variables.h"

/* The description of the function that is called, or NULL. It does not depend on what has run. */
const FunctionInfo *callee_of(Addr call);

/* Whether it may be a constructor, or return a class. */
Bool may_construct_at(Addr call);

/* One bit for each general register that the callee may read, and that it may leave as it is. */
typedef struct {
   UInt read, kept;
} CalleeRegisters;

/* For a direct call to that address. */
CalleeRegisters registers_of_callee(Addr target);
