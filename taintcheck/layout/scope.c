/* Reads what entries of several kinds have in common. */
#include "layout/scope.h"

#include <dwarf.h>

#include "layout/sections.h"

bool next_code_range(Dwarf_Die *die, CodeRange *range) {
   do
      range->position =
         dwarf_ranges(die, range->position, &range->base, &range->start, &range->end);
   while (range->position > 0 && !is_code(range->start, range->end));
   return range->position > 0;
}

uint32_t name_of(Dwarf_Die *die) { return die ? output_string(dwarf_diename(die)) : 0; }

Dwarf_Word number_of(Dwarf_Die *die, unsigned name) {
   Dwarf_Attribute attribute;
   Dwarf_Word value = 0;
   return dwarf_formudata(dwarf_attr_integrate(die, name, &attribute), &value) == 0 ? value : 0;
}
