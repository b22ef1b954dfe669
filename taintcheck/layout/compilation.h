/* Which compiler made a function, and whether it optimised. */
#pragma once

#include "objects/dwarf/table.h"

#include <elfutils/libdw.h>

typedef struct {
   uint32_t flags; /* of a TableFunction */
   int language;
   bool hides_wholes; /* it describes structured bindings, but not the object that they are in */
} Origin;

Origin origin_of_unit(Dwarf_Die *unit);
Origin origin_of_function(Dwarf_Die *function, Origin unit);

/* Whether the compiler merges the like ends of two blocks, and keeps the lines of one. */
static inline bool merges_tails(Origin origin) {
   return origin.flags & FUNCTION_BY_GCC && !(origin.flags & FUNCTION_KEEPS_TAILS);
}
