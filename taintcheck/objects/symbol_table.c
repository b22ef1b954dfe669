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

static Bool read_table(const ElfFile *file, UInt type, SymbolTable *table) {
   const Elf64_Shdr *symbols = elf_section_of_type(file, type);
   if (!symbols || symbols->sh_entsize != sizeof(Elf64_Sym) ||
       symbols->sh_link >= file->section_count)
      return False;
   const Elf64_Shdr *names = &file->sections[symbols->sh_link];
   *table = (SymbolTable){elf_copy_section(file, symbols), symbols->sh_size / sizeof(Elf64_Sym),
                          elf_copy_section(file, names), names->sh_size};
   if (!table->symbols || !table->names)
      free_symbol_table(table);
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
