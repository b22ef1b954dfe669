/* Programs that define their own operator new or delete. */
#pragma once

#include "objects/symbol_table.h"

#include "pub_tool_basics.h"

void operators_init(void);

/* False once any is loaded: such operators may pair with malloc and free, inlined or not. */
Bool operators_are_standard(void);

/* Whether the operator at `original` may be replaced. */
Bool may_replace_operator(Addr original);

/* The operator at `ip` has no memory, and the library's own takes over. In a static program nothing
   then tells us that its block from malloc is one from new. */
void note_failed_new(Addr ip);
Bool may_have_unadopted_blocks(void);

/* Call once the program's DWARF can be read. */
void inspect_static_operators(Object *program, const SymbolTable *table);
