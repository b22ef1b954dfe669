/* What the tool needs in order to tell where lives end in an optimised function: its inlined calls
   and destructors, its pointer variables, and the starts of its statements. */
#pragma once

#include "layout/scope.h"

/* Call for each inlined call, and for each variable, of a function that is being walked. The first
   updates the scope's `is_in_destructor` for the entries within the call. */
void remember_inlined_call(Dwarf_Die *call, Scope *scope);
void remember_variable(Dwarf_Die *variable, const Scope *scope);

/* Call once the function has been walked. Adds its notes to the table. */
void add_notes(Dwarf_Die *die, Function *function);
