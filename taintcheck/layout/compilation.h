/* Which compiler made a function, and whether it optimised. */
#pragma once

#include <elfutils/libdw.h>

typedef struct {
   uint32_t flags; /* of a TableFunction */
   int language;
   bool hides_wholes; /* it describes structured bindings, but not the object that they are in */
} Origin;

Origin origin_of_unit(Dwarf_Die *unit);
Origin origin_of_function(Dwarf_Die *function, Origin unit);
