/* A compiler can lose the place of a variable that is in use. It may then lie in the place of a
   shorter one, whose bounds must allow for it. */
#pragma once

#include "layout/scope.h"
#include "layout/types.h"

void add_unplaced(const Scope *scope, Shape shape);

/* Clang leaves such a variable out of an inlined call's entry, as on making one call out of two. */
void note_omitted_variables(Dwarf_Die *call, const Scope *scope);
