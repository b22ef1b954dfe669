/* Reads symbol tables, and looks up symbols by name. */
#include "objects/symbol_table.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

Bool open_image_file(const Image *image, ElfFile *file) {
   if (!elf_reopen(file, image->object.path, image->object.device, image->object.inode))
      return False;
   elf_read_sections(file);
   return True;
}

void free_symbol_table(SymbolTable *table) {
   VG_(free)(table->symbols);
   VG_(free)(table->names);
   *table = (SymbolTable){0};
}

/* GNU ld lists the symbols that it has made local after all other local ones, behind an STT_FILE
   symbol with no name. */
static SizeT find_first_made_local(const SymbolTable *table) {
   SizeT first = table->count;
   for (SizeT index = 0; index < table->count; index++) {
      const Elf64_Sym *symbol = &table->symbols[index];
      if (ELF64_ST_TYPE(symbol->st_info) == STT_FILE)
         first = symbol_table_name(table, symbol)[0] ? table->count : index;
      else if (is_defined_function(symbol) && ELF64_ST_BIND(symbol->st_info) != STB_LOCAL)
         return first;
   }
   return 0;
}

static Bool read_table(const ElfFile *file, UInt type, SymbolTable *table) {
   const Elf64_Shdr *symbols = elf_section_of_type(file, type);
   if (!symbols || symbols->sh_entsize != sizeof(Elf64_Sym) ||
       symbols->sh_link >= file->section_count)
      return False;
   const Elf64_Shdr *names = &file->sections[symbols->sh_link];
   *table = (SymbolTable){.symbols = elf_copy_section(file, symbols),
                          .count = symbols->sh_size / sizeof(Elf64_Sym),
                          .names = elf_copy_section(file, names),
                          .names_size = names->sh_size};
   if (!table->symbols || !table->names)
      free_symbol_table(table);
   table->first_made_local = find_first_made_local(table);
   return table->count > 0;
}

static Bool read_debug_table(const Image *image, SymbolTable *table) {
   ElfFile file;
   const HChar *path = image->object.debug_path;
   if (!path || !elf_reopen(&file, path, image->debug_device, image->debug_inode))
      return False;
   elf_read_sections(&file);
   Bool found = read_table(&file, SHT_SYMTAB, table);
   elf_close(&file);
   return found;
}

SymbolTable read_symbol_table(const Image *image, const ElfFile *file) {
   SymbolTable table = {0};
   if (!read_table(file, SHT_SYMTAB, &table) && !read_debug_table(image, &table))
      read_table(file, SHT_DYNSYM, &table);
   return table;
}

const HChar *symbol_table_name(const SymbolTable *table, const Elf64_Sym *symbol) {
   return symbol->st_name < table->names_size ? table->names + symbol->st_name : "";
}

static Bool is_public_definition(const Elf64_Sym *symbol) {
   return symbol->st_shndx != SHN_UNDEF && ELF64_ST_BIND(symbol->st_info) != STB_LOCAL;
}

static Bool read_word(const Image *image, Addr table, ULong index, UInt *word) {
   Addr addr = table + index * sizeof *word;
   if (!image_can_read(image, addr, sizeof *word))
      return False;
   *word = *(const UInt *)addr;
   return True;
}

static const Elf64_Sym *dynamic_symbol_if_named(const Image *image, UInt index, const HChar *name) {
   const Elf64_Sym *symbol = (const Elf64_Sym *)image->dynamic_symbols + index;
   if (!image_can_read(image, (Addr)symbol, sizeof *symbol) || !is_public_definition(symbol))
      return NULL;
   Addr text = image->dynamic_names + symbol->st_name;
   SizeT size = VG_(strlen)(name) + 1;
   return image_can_read(image, text, size) && VG_(memcmp)((const void *)text, name, size) == 0
             ? symbol
             : NULL;
}

/* Searches the GNU hash table in the program's memory: four words of header, a Bloom filter,
   the buckets, and then a hash for each symbol, which is odd at the end of a bucket. */
static const Elf64_Sym *find_dynamic_symbol(const Image *image, const HChar *name) {
   UInt hash = 5381;
   for (const HChar *letter = name; *letter; letter++)
      hash = hash * 33 + (UChar)*letter;
   UInt bucket_count, first_symbol, filter_size, index, stored = 0;
   Addr table = image->gnu_hash;
   if (!table || !read_word(image, table, 0, &bucket_count) || bucket_count == 0 ||
       !read_word(image, table, 1, &first_symbol) || !read_word(image, table, 2, &filter_size))
      return NULL;
   ULong buckets = 4 + 2ULL * filter_size;
   if (!read_word(image, table, buckets + hash % bucket_count, &index) || index < first_symbol)
      return NULL;
   for (; !(stored & 1); index++) {
      if (!read_word(image, table, buckets + bucket_count + index - first_symbol, &stored))
         return NULL;
      const Elf64_Sym *symbol =
         (stored | 1) == (hash | 1) ? dynamic_symbol_if_named(image, index, name) : NULL;
      if (symbol)
         return symbol;
   }
   return NULL;
}

Addr exported_variable(const Image *image, const HChar *name) {
   const Elf64_Sym *symbol = find_dynamic_symbol(image, name);
   return symbol ? image->object.bias + symbol->st_value : 0;
}

static Bool is_function(const Elf64_Sym *symbol) {
   UInt type = ELF64_ST_TYPE(symbol->st_info);
   return type == STT_FUNC || type == STT_GNU_IFUNC;
}

Bool is_defined_function(const Elf64_Sym *symbol) {
   return is_function(symbol) && symbol->st_shndx != SHN_UNDEF;
}

Bool is_private_to_file(const SymbolTable *table, const Elf64_Sym *symbol) {
   return ELF64_ST_BIND(symbol->st_info) == STB_LOCAL &&
          ELF64_ST_VISIBILITY(symbol->st_other) == STV_DEFAULT &&
          symbol < table->symbols + table->first_made_local;
}

/* A version or a compiler's suffix, as in "free@@GLIBC_2.2.5" or "free.localalias", is no part of
   the name. */
static Bool is_same_name(const HChar *first, const HChar *second) {
   SizeT length = VG_(strcspn)(first, "@.");
   return length == VG_(strcspn)(second, "@.") && VG_(strncmp)(first, second, length) == 0;
}

const Elf64_Sym *next_twin(const SymbolTable *table, const Elf64_Sym *symbol,
                           const Elf64_Sym *previous) {
   for (const Elf64_Sym *other = previous ? previous + 1 : table->symbols;
        other < table->symbols + table->count; other++)
      if (other->st_value == symbol->st_value && is_defined_function(other) &&
          !is_same_name(symbol_table_name(table, symbol), symbol_table_name(table, other)))
         return other;
   return NULL;
}

SymbolTable symbols_of(const Image *image) {
   ElfFile file;
   if (!open_image_file(image, &file))
      return (SymbolTable){0};
   SymbolTable table = read_symbol_table(image, &file);
   elf_close(&file);
   return table;
}

const Elf64_Sym *symbol_named(const SymbolTable *table, const HChar *name) {
   for (SizeT i = 0; i < table->count; i++)
      if (table->symbols[i].st_shndx != SHN_UNDEF &&
          VG_(strcmp)(symbol_table_name(table, &table->symbols[i]), name) == 0)
         return &table->symbols[i];
   return NULL;
}

Addr address_of_symbol(const Image *image, const SymbolTable *table, const HChar *name) {
   const Elf64_Sym *symbol = symbol_named(table, name);
   return symbol ? image->object.bias + symbol->st_value : 0;
}

static Bool file_defines_function(const Image *image, const HChar *name) {
   SymbolTable table = symbols_of(image);
   Bool found = False;
   for (SizeT i = 0; !found && i < table.count; i++) {
      const Elf64_Sym *symbol = &table.symbols[i];
      found = is_function(symbol) && is_public_definition(symbol) &&
              VG_(strcmp)(symbol_table_name(&table, symbol), name) == 0;
   }
   free_symbol_table(&table);
   return found;
}

Bool object_exports(Object *object, const HChar *name) {
   const Image *image = image_of(object);
   const Elf64_Sym *symbol = find_dynamic_symbol(image, name);
   if (symbol)
      return is_function(symbol);
   /* A program's dynamic symbols are only those that some library asks for. */
   return (object->is_main || !image->gnu_hash) && file_defines_function(image, name);
}
