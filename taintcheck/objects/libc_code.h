/* Which code of a static program belongs to its C library. */
#pragma once

#include "objects/symbol_table.h"

/* Call once, for the main program. `is_known_as_own` is true at a function of which debug
   information shows that it is not the library's. */
void find_libc_code(const Image *image, const SymbolTable *table, Bool (*is_known_as_own)(Addr ip));

Bool is_static_libc_code(Addr ip);

/* Differs between two programs whose C libraries lie in different places. */
ULong hash_of_libc_code(void);
