/* Walks a unit's entries for its functions, variables and inlined calls. */
#pragma once

#include "layout/scope.h"

void walk_unit(Dwarf_Die *root, Wanted wanted);
