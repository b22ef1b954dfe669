/* Finds allocators that cannot be replaced, because the linker has given one of their functions the
   same address as an unrelated function (identical code folding, --icf). */
#pragma once

#include "objects/symbol_table.h"

/* Call for an object that defines its own malloc. Prints a note if that cannot be replaced. */
void inspect_allocator(Object *object, const SymbolTable *table);

/* Whether the object's allocator is left to run as written. False for NULL. */
Bool is_allocator_spared(const Object *object);
