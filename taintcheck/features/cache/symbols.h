/* Keeps the core's tables of symbols between runs. */
#pragma once

#include "core/kept_symbols.h"

/* 0 if a file cannot be read. */
ULong key_of_symbols(const SymbolSource *source);

/* From VG_(malloc); NULL if the cache has no sound one. */
PackedSymbols *read_symbols(ULong key);

/* Stops the run if the cache has another table under that key. False if it has none. */
Bool are_symbols_confirmed(ULong key, const PackedSymbols *fresh);
