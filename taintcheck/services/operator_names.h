/* The forms of operator new and delete that are replaced. Placement forms are not. */
#pragma once

#include "pub_tool_basics.h"

typedef struct {
   const HChar *name; /* mangled */
   Bool is_new, is_array, has_size, has_alignment;
} Operator;

/* The last entry's name is NULL. */
extern const Operator replaced_operators[];

/* NULL for any other symbol. A version may follow the name. */
const Operator *operator_named(const HChar *symbol);
