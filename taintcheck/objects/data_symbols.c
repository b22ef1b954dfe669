/* Lists an object's globals and thread-locals. Symbols that a correct program may treat as one
   piece of memory are merged into one, and doubtful ones are left out. */
#include "objects/object.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

#include "objects/labels.h"
#include "objects/symbol_table.h"

typedef enum { HOLDS_VARIABLES, IS_ONE_TABLE, IS_NOT_DATA } SectionRole;

typedef struct {
   Symbol symbol;
   UInt obscurity; /* of its name: the least obscure alias is the one shown */
} Candidate;

/* The state while one list is built: the globals, or the thread-locals. */
typedef struct {
   const Image *image;
   const ElfFile *file;
   const Elf64_Phdr *tls; /* NULL for the list of globals */
   XArray *candidates;
} Listing;

/* A name that ends in "*" stands for all that start so. */
static const HChar *const variable_sections[] = {
   ".data",    ".bss",      ".rodata", ".data.rel*",  ".bss.rel.ro", ".dynbss",
   ".tdata",   ".tbss",     ".ldata",  ".lbss",       ".lrodata",    ".data1",
   ".rodata1", ".copyrel*", ".common", ".tls_common", NULL};
/* These get no marks, since code reaches other sections by offsets from them. */
static const HChar *const linker_sections[] = {
   ".got*",  ".eh_frame*",    ".gcc_except_table*", ".sframe", ".interp",
   ".note*", ".stapsdt.base", ".relro_padding",     "",        NULL};

static Bool is_listed(const HChar *name, const HChar *const *patterns) {
   for (; *patterns; patterns++) {
      SizeT length = VG_(strcspn)(*patterns, "*");
      if (VG_(strncmp)(name, *patterns, length) == 0 && ((*patterns)[length] || !name[length]))
         return True;
   }
   return False;
}

static Bool has_data_type(const Elf64_Shdr *section) {
   UInt type = section->sh_type;
   return type == SHT_PROGBITS || type == SHT_NOBITS || type == SHT_INIT_ARRAY ||
          type == SHT_FINI_ARRAY || type == SHT_PREINIT_ARRAY;
}

static SectionRole role_of(const Listing *listing, const Elf64_Shdr *section) {
   const HChar *name = elf_section_name(listing->file, section);
   ULong wanted_flags = listing->tls ? SHF_ALLOC | SHF_TLS : SHF_ALLOC;
   if ((section->sh_flags & (SHF_ALLOC | SHF_TLS | SHF_EXECINSTR)) != wanted_flags ||
       !has_data_type(section) || is_listed(name, linker_sections))
      return IS_NOT_DATA;
   /* LLD keeps SHF_MERGE on a .rodata that is only partly merged, but then sets no entry size. */
   Bool holds_variables = is_listed(name, variable_sections);
   if ((section->sh_flags & SHF_MERGE) && (section->sh_entsize != 0 || !holds_variables))
      return IS_NOT_DATA;
   return holds_variables ? HOLDS_VARIABLES : IS_ONE_TABLE;
}

static Bool fits(ULong start, ULong size, ULong outer_start, ULong outer_size) {
   return size <= outer_size && start - outer_start <= outer_size - size;
}

/* The symbol has its link-time address. */
static void add(Listing *listing, Symbol symbol, UInt obscurity) {
   ULong address = symbol.start, size = symbol.size;
   Addr bias = listing->image->object.bias;
   const Elf64_Phdr *segment =
      listing->tls ? listing->tls : image_segment_at(listing->image, bias + address);
   if (size == 0 || !segment || !fits(address, size, segment->p_vaddr, segment->p_memsz))
      return;
   symbol.start = listing->tls ? address - segment->p_vaddr : bias + address;
   VG_(addToXA)(listing->candidates, &(Candidate){symbol, obscurity});
}

static UInt obscurity_of(const Elf64_Sym *symbol, const HChar *name) {
   UInt binding = ELF64_ST_BIND(symbol->st_info);
   UInt underscores = (UInt)VG_MIN(VG_(strspn)(name, "_"), 3);
   return (binding == STB_LOCAL ? 8 : 0) + 2 * underscores + (binding == STB_WEAK);
}

static Bool is_variable(const Listing *listing, const Elf64_Sym *symbol) {
   UInt type = ELF64_ST_TYPE(symbol->st_info);
   return (listing->tls ? type == STT_TLS : type == STT_OBJECT || type == STT_COMMON) &&
          symbol->st_shndx != SHN_UNDEF && symbol->st_shndx != SHN_ABS;
}

/* Goes by address, since a separate debug file may number its sections differently. */
static Bool is_variable_in(const Listing *listing, const Elf64_Shdr *section,
                           const Elf64_Sym *symbol, ULong *address) {
   *address = symbol->st_value + (listing->tls ? listing->tls->p_vaddr : 0);
   return is_variable(listing, symbol) &&
          fits(*address, symbol->st_size, section->sh_addr, section->sh_size);
}

/* Whether an STT_FILE symbol stands for a member of a static C library. Those name no source file,
   so the linker lists them under the name of their .o file. Their local symbols are left out, as
   their constants may be merged with the program's strings. ld-temp.o is the program itself, after
   Clang's -flto. */
static Bool is_library_member(const HChar *file) {
   const HChar *suffix = VG_(strrchr)(file, '.');
   return suffix && VG_(strcmp)(suffix, ".o") == 0 && VG_(strcmp)(file, "ld-temp.o") != 0;
}

static void add_variables(Listing *listing, const Elf64_Shdr *section, const SymbolTable *table) {
   ULong address = 0;
   Bool is_in_libc = False;
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count;
        symbol++) {
      if (ELF64_ST_TYPE(symbol->st_info) == STT_FILE && listing->image->object.is_static)
         is_in_libc = is_library_member(symbol_table_name(table, symbol));
      if ((is_in_libc && ELF64_ST_BIND(symbol->st_info) == STB_LOCAL) ||
          !is_variable_in(listing, section, symbol, &address))
         continue;
      const HChar *name = symbol_table_name(table, symbol);
      Symbol found = {.start = address, .size = symbol->st_size, .name = name};
      if (!listing->tls && (section->sh_flags & SHF_WRITE))
         found.section_end = listing->image->object.bias + section->sh_addr + section->sh_size;
      add(listing, found, obscurity_of(symbol, name));
   }
}

static void add_table(Listing *listing, const Elf64_Shdr *section, const SymbolTable *table) {
   ULong address = 0, smallest = ~0ULL, largest = 0;
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count; symbol++)
      if (is_variable_in(listing, section, symbol, &address) && symbol->st_size) {
         smallest = VG_MIN(smallest, symbol->st_size);
         largest = VG_MAX(largest, symbol->st_size);
      }
   const HChar *name = elf_section_name(listing->file, section);
   add(listing,
       (Symbol){.start = section->sh_addr,
                .size = section->sh_size,
                .name = name,
                .extent = WHOLE_SECTION,
                .entry_size = smallest == largest ? largest : 0},
       0);
}

/* By start. Of those that start together, the largest and then the best named comes first. */
static Int compare_candidates(const void *first, const void *second) {
   const Candidate *a = first;
   const Candidate *b = second;
   if (a->symbol.start != b->symbol.start)
      return a->symbol.start < b->symbol.start ? -1 : 1;
   if (a->symbol.size != b->symbol.size)
      return a->symbol.size > b->symbol.size ? -1 : 1;
   if (a->obscurity != b->obscurity)
      return a->obscurity < b->obscurity ? -1 : 1;
   return VG_(strcmp)(a->symbol.name, b->symbol.name);
}

/* Drops a version such as "@GLIBC_2.2.5". */
static const HChar *keep_name(const HChar *name) {
   enum { LONGEST_NAME = 4096 };
   SizeT length = 0;
   while (length < LONGEST_NAME && name[length] && name[length] != '@')
      length++;
   HChar *copy = VG_(perm_malloc)(length + 1, sizeof(Addr));
   VG_(memcpy)(copy, name, length);
   copy[length] = 0;
   return copy;
}

static SymbolList merge_overlaps(const Listing *listing, const SymbolTable *table) {
   XArray *candidates = listing->candidates;
   VG_(setCmpFnXA)(candidates, compare_candidates);
   VG_(sortXA)(candidates);
   Word total = VG_(sizeXA)(candidates);
   if (total == 0)
      return (SymbolList){NULL, 0};
   Symbol *symbols = VG_(malloc)("objects.symbols", total * sizeof *symbols);
   UInt count = 0;
   for (Word i = 0; i < total; i++) {
      const Symbol *next = &((const Candidate *)VG_(indexXA)(candidates, i))->symbol;
      Symbol *last = count ? &symbols[count - 1] : NULL;
      if (last && next->start < last->start + last->size) {
         last->size = VG_MAX(last->size, next->start + next->size - last->start);
      } else {
         symbols[count] = *next;
         symbols[count++].name = keep_name(next->name);
      }
   }
   if (!listing->tls)
      count = join_labelled_tables(symbols, count, listing->image, listing->file, table);
   return (SymbolList){symbols, count};
}

static SymbolList list_symbols(Listing listing, const SymbolTable *table) {
   listing.candidates = VG_(newXA)(VG_(malloc), "objects.candidates", VG_(free), sizeof(Candidate));
   for (UInt i = 0; i < listing.file->section_count; i++) {
      const Elf64_Shdr *section = &listing.file->sections[i];
      SectionRole role = role_of(&listing, section);
      if (role == HOLDS_VARIABLES)
         add_variables(&listing, section, table);
      else if (role == IS_ONE_TABLE)
         add_table(&listing, section, table);
   }
   SymbolList list = merge_overlaps(&listing, table);
   VG_(deleteXA)(listing.candidates);
   return list;
}

static const Image *with_symbols(Object *object) {
   Image *image = image_of(object);
   ElfFile file;
   if (!image->has_read_symbols && open_image_file(image, &file)) {
      SymbolTable table = read_symbol_table(image, &file);
      const Elf64_Phdr *tls = image_segment_of_type(image, PT_TLS);
      image->globals = list_symbols((Listing){image, &file, NULL, NULL}, &table);
      if (tls && tls->p_memsz == object->tls_size)
         image->thread_locals = list_symbols((Listing){image, &file, tls, NULL}, &table);
      free_symbol_table(&table);
      elf_close(&file);
   }
   image->has_read_symbols = True;
   return image;
}

const Symbol *symbol_at(SymbolList list, Addr addr) {
   const Symbol *first = list.symbols;
   if (!list.count)
      return NULL;
   for (UInt count = list.count; count > 1; count -= count / 2)
      first += first[count / 2].start <= addr ? count / 2 : 0;
   return addr - first->start < first->size ? first : NULL;
}

SymbolList object_globals(Object *object) { return with_symbols(object)->globals; }

SymbolList object_thread_locals(Object *object) {
   return object->tls_size ? with_symbols(object)->thread_locals : (SymbolList){NULL, 0};
}
