/* Adds a variable or parameter to the table, if it has a place that the tool can use. */
#pragma once

#include "layout/scope.h"

void read_variable(Dwarf_Die *variable, const Scope *scope);

/* When Clang makes one inlined call out of two, the entry lists none of their variables. This notes
   that those may lie in another variable's place. */
void note_omitted_variables(Dwarf_Die *call, const Scope *scope);
