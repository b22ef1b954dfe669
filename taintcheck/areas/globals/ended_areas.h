/* When a library is loaded again, its globals get new marks from their earlier entries in the mark
   table. So that does not grow, and a stale mark still leads to the right variable. */
#pragma once

#include "areas/globals/symbols.h"

/* For a global's area that has ended with its library. */
void keep_ended_area(SymbolArea *area);

/* As add_symbol_area. NULL if no area of that symbol is kept. */
SymbolArea *renew_ended_area(SymbolArea **list, Object *object, const Symbol *symbol);

/* The symbol that a string literal at `addr` had in an earlier load, or else a new one. */
const Symbol *literal_symbol_at(Object *object, Addr addr);
