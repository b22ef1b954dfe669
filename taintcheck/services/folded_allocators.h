/* Allocators that cannot be replaced, because the linker has folded them with other functions. */
#pragma once

#include "objects/symbol_table.h"

/* For an object that defines its own malloc. Gives a note if it must be spared. */
void inspect_allocator(Object *object, const SymbolTable *table);

/* Whether its allocator runs as written. False for NULL. */
Bool is_allocator_spared(const Object *object);
