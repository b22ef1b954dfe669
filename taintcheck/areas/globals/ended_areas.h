/* Lets a library that is loaded again reuse the mark table entries of its globals. The table then
   does not grow, and a stale mark still names the right variable. */
#pragma once

#include "areas/globals/symbols.h"

/* Remembers the area of a global whose library has been unloaded. */
void keep_ended_area(SymbolArea *area);

/* As add_symbol_area, but reuses the symbol's remembered area. NULL if there is none. */
SymbolArea *renew_ended_area(SymbolArea **list, Object *object, const Symbol *symbol);

/* The symbol that a string literal at `addr` had in an earlier load, or else a new one. */
const Symbol *literal_symbol_at(Object *object, Addr addr);
