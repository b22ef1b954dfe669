/* Finds tables that a linker script has gathered from many variables inside .data, .rodata or .bss.
   All that shows of one is a label at each end: a symbol with no type and no size. */
#pragma once

#include "objects/elf_file.h"
#include "objects/symbol_table.h"

/* Merges each such table into one symbol. Drops any other variable that starts at a label, since
   code may walk on from there. `symbols` are sorted and disjoint. Returns how many remain. */
UInt join_labelled_tables(Symbol *symbols, UInt count, const Image *image, const ElfFile *file,
                          const SymbolTable *table);
