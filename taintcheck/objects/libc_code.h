/* Which code of a static program belongs to its C library. */
#pragma once

#include "objects/symbol_table.h"

/* Call once, for the main program. `is_known_as_own` says whether debug information shows a
   function to be the program's own. */
void find_libc_code(const Image *image, const SymbolTable *table, Bool (*is_known_as_own)(Addr ip));

Bool is_static_libc_code(Addr ip);

/* Differs between two programs whose C libraries lie in different places. */
ULong hash_of_libc_code(void);
