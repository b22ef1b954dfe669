/* Recognises the standard library's containers, and their methods. */
#pragma once

#include "layout/compilation.h"
#include "objects/dwarf/table.h"

/* Sets `container` and `role` if the function, which is unoptimised C++, is such a method. */
void note_if_method_of_container(Dwarf_Die *function, Origin origin, TableFunction *record);

/* Call at the end. Where a unit only declares a class, this takes another unit's definition. */
void complete_declared_containers(void);
