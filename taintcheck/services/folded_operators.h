/* Handles operators new and delete that the linker has merged with other functions (identical code
   folding, --icf). */
#pragma once

#include "areas/heap/heap.h"
#include "objects/symbol_table.h"

void find_folded_operators(Object *object, const SymbolTable *table);

/* A block from `maker` has been passed to `function`, which seems to free blocks from `expected`.
   True if the program may have called the right function, and the linker has merged the two. */
Bool folding_explains_mismatch(Addr function, Maker maker, Maker expected);

/* Whether that operator delete is merged with a function that takes other arguments, so that its
   size and alignment may be garbage. */
Bool has_doubtful_arguments(Addr function);
