/* Operators new and delete that the linker has folded with other functions (--icf). */
#pragma once

#include "areas/heap/heap.h"
#include "objects/symbol_table.h"

void find_folded_operators(Object *object, const SymbolTable *table);

/* The function at that address has been taken for one that frees blocks of `expected`, and is given
   one of `maker`. True if the program may have called the right pair all the same. */
Bool folding_explains_mismatch(Addr function, Maker maker, Maker expected);

/* Whether some callers of that operator delete pass no size or alignment where others do. */
Bool has_doubtful_arguments(Addr function);
