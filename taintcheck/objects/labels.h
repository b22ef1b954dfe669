/* A linker script can gather variables into a table inside .data, .rodata or .bss. All that shows
   of it is a label at either end: a symbol with no type and no size. */
#pragma once

#include "objects/elf_file.h"
#include "objects/symbol_table.h"

/* Makes each such table one symbol, and leaves out a variable that a walk from a label may pass
   through. `symbols` are sorted and disjoint. Returns how many remain. */
UInt join_labelled_tables(Symbol *symbols, UInt count, const Image *image, const ElfFile *file,
                          const SymbolTable *table);
