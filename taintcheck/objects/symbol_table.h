/* A copy of an object's symbol table. */
#pragma once

#include "objects/elf_file.h"
#include "objects/image.h"

typedef struct {
   Elf64_Sym *symbols;
   SizeT count;
   HChar *names;
   SizeT names_size;
   /* From this index on, local symbols are ones that the linker has made local, if it lists those
      apart. 0 if it has made every symbol local, as mold does. */
   SizeT first_made_local;
} SymbolTable;

/* False if the object's file has been deleted or replaced. Reads its sections too. */
Bool open_image_file(const Image *image, ElfFile *file);

/* .symtab from `file` or from the debug file, else .dynsym, else an empty table. */
SymbolTable read_symbol_table(const Image *image, const ElfFile *file);
/* The same, and opens the file by itself. */
SymbolTable symbols_of(const Image *image);
void free_symbol_table(SymbolTable *table);

const HChar *symbol_table_name(const SymbolTable *table, const Elf64_Sym *symbol);

Bool is_defined_function(const Elf64_Sym *symbol);

/* Whether it seems to be `static` in its source, and not made local by the linker. LLD's
   --exclude-libs leaves no sign of that. */
Bool is_private_to_file(const SymbolTable *table, const Elf64_Sym *symbol);

/* The next function after `previous` that has the address of `symbol`, under another name. Pass
   NULL for the first. It is an alias, or identical code that the linker has folded (--icf). */
const Elf64_Sym *next_twin(const SymbolTable *table, const Elf64_Sym *symbol,
                           const Elf64_Sym *previous);

/* The first defined symbol of that name, or NULL; and its run-time address, or 0. */
const Elf64_Sym *symbol_named(const SymbolTable *table, const HChar *name);
Addr address_of_symbol(const Image *image, const SymbolTable *table, const HChar *name);

/* The run-time address of a variable or function that the object exports, or 0. */
Addr exported_variable(const Image *image, const HChar *name);
