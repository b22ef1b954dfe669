/* Detects programs that define their own operator new or delete. */
#pragma once

#include "objects/symbol_table.h"

#include "pub_tool_basics.h"

void operators_init(void);

/* False once such an operator is loaded. It may use malloc and free, inlined or not, so a mismatch
   is then no error. */
Bool operators_are_standard(void);

/* Whether the operator at `original` may be replaced. */
Bool may_replace_operator(Addr original);

/* Our operator new at `ip` has run out of memory, and the library's own takes over. In a static
   program, nothing then tells us that the block which it gets from malloc is really from new. */
void note_failed_new(Addr ip);
Bool may_have_unadopted_blocks(void);

/* Call once the program's DWARF can be read. */
void inspect_static_operators(Object *program, const SymbolTable *table);
