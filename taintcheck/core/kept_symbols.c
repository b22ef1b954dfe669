/* Spares the core the reading and sorting of symbols that an earlier run has kept.

   The core still opens the object, and looks for its debug file. From the section headers that it
   reads, we learn where the symbols lie. If the cache has their table, the core reads each as
   zeros, and ignores it. Its own table then starts empty, and gets just the symbols that it asks
   about; it is never searched, so it need not be in order. */
#include "core/kept_symbols.h"

#include "core/versions.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

#include <elf.h>

/* Only its start. */
struct _DiImage {
   Bool is_local;
   Int descriptor;
};
typedef struct _DiImage CoreFile;

CORE_VARIABLE(Bool, VG_(clo_trace_symtab));
CORE_FUNCTION(void, ML_(addSym), (DebugInfo * info, CoreSymbol *symbol));
CORE_FUNCTION(SizeT, ML_(img_get_some), (void *to, CoreFile *file, ULong offset, SizeT size));
CORE_FUNCTION(ULong, ML_(img_real_size), (const CoreFile *file));
CORE_WRAPPED(void, ML_(img_get), (void *to, CoreFile *file, ULong offset, SizeT size));
CORE_WRAPPED(void, ML_(img_done), (CoreFile * file));
CORE_WRAPPED(Bool, READ_SYMBOLS_AND_DWARF, (DebugInfo * info));
CORE_WRAPPED(void, ML_(canonicaliseTables), (DebugInfo * info));
CORE_WRAPPED(Word, ML_(search_one_symtab), (const DebugInfo *info, Addr addr, Bool wants_code));
CORE_WRAPPED(void, VG_(redir_notify_delete_DebugInfo), (const DebugInfo *info));

/* Below this, reading them is as quick as opening a file. */
enum { FEWEST_KEPT_SYMBOLS = 100, MOST_SECTIONS = 4 };

typedef struct Kept {
   struct Kept *next;
   const DebugInfo *info;
   PackedSymbols *table;
   UInt *places; /* of each symbol in the core's table, plus 1; or 0 */
} Kept;

PackedSymbols *(*reuse_symbols)(const SymbolSource *source, ULong *key);
void (*keep_symbols)(ULong key, const PackedSymbols *table);

static VgHashTable *kept_tables;

/* The object that the core is reading. */
static struct {
   const DebugInfo *info;
   enum { LEFT_TO_CORE, BEFORE_SYMBOLS, HIDING_SYMBOLS } stage;
   Section sections[MOST_SECTIONS]; /* of symbols */
   UInt section_count;
   ULong key;
   /* The core reads each section header some thirty times in a row. */
   Section latest;
   Elf64_Shdr latest_header;
} reading;

static Kept *kept_for(const DebugInfo *info) {
   return kept_tables ? VG_(HT_lookup)(kept_tables, (UWord)info) : NULL;
}

const PackedSymbols *kept_symbols_of(const DebugInfo *info) {
   const Kept *kept = kept_for(info);
   return kept ? kept->table : NULL;
}

static void forget(const DebugInfo *info) {
   Kept *kept = kept_tables ? VG_(HT_remove)(kept_tables, (UWord)info) : NULL;
   if (!kept)
      return;
   VG_(free)(kept->table);
   VG_(free)(kept->places);
   VG_(free)(kept);
}

static Bool add_file(SymbolSource *source, const CoreFile *file) {
   struct vg_stat status;
   for (UInt index = 0; index < source->file_count; index++)
      if (source->files[index] == file->descriptor)
         return True;
   if (!file->is_local || source->file_count == MOST_SYMBOL_FILES ||
       VG_(fstat)(file->descriptor, &status) != 0 || (ULong)status.size != ML_(img_real_size)(file))
      return False;
   source->files[source->file_count++] = file->descriptor;
   return True;
}

static PackedSymbols *ask_cache(const DebugInfo *info) {
   SymbolSource source = {.code = VG_(DebugInfo_get_text_avma)(info),
                          .bss = VG_(DebugInfo_get_bss_avma)(info),
                          .got = VG_(DebugInfo_get_got_avma)(info)};
   ULong bytes = 0;
   for (UInt index = 0; index < reading.section_count; index++) {
      if (!add_file(&source, reading.sections[index].image))
         return NULL;
      bytes += reading.sections[index].size;
   }
   return bytes < FEWEST_KEPT_SYMBOLS * sizeof(Elf64_Sym) ? NULL
                                                          : reuse_symbols(&source, &reading.key);
}

static void begin_symbols(void) {
   PackedSymbols *table = ask_cache(reading.info);
   reading.stage = table ? HIDING_SYMBOLS : LEFT_TO_CORE;
   if (!table)
      return;
   Kept *kept = VG_(malloc)("taintcheck.symbols", sizeof *kept);
   *kept = (Kept){.info = reading.info, .table = table};
   kept_tables = kept_tables ? kept_tables : VG_(HT_construct)("taintcheck.symbols");
   VG_(HT_add_node)(kept_tables, kept);
}

static Bool is_among_symbols(const CoreFile *file, ULong offset) {
   for (const Section *one = reading.sections; one < reading.sections + reading.section_count;
        one++)
      if (one->image == file && offset - one->offset < one->size)
         return True;
   return False;
}

static void note_header(CoreFile *file, ULong offset, const Elf64_Shdr *header) {
   reading.latest = (Section){file, offset, sizeof *header};
   reading.latest_header = *header;
   if ((header->sh_type != SHT_SYMTAB && header->sh_type != SHT_DYNSYM) ||
       is_among_symbols(file, header->sh_offset))
      return;
   if (reading.section_count == MOST_SECTIONS || (header->sh_flags & SHF_COMPRESSED))
      reading.stage = LEFT_TO_CORE;
   else
      reading.sections[reading.section_count++] =
         (Section){file, header->sh_offset, header->sh_size};
}

/* The core's own function takes one byte at a time. */
static void read_bytes(UChar *to, CoreFile *file, ULong offset, SizeT size) {
   if (!size || !ML_(img_valid)(file, offset, size))
      REAL(ML_(img_get))(to, file, offset, size);
   else
      for (SizeT done = 0; done < size;)
         done += ML_(img_get_some)(to + done, file, offset + done, size - done);
}

void WRAP(ML_(img_get))(void *to, CoreFile *file, ULong offset, SizeT size) {
   if (size == sizeof(Elf64_Sym) && reading.stage != LEFT_TO_CORE &&
       is_among_symbols(file, offset)) {
      if (reading.stage == BEFORE_SYMBOLS)
         begin_symbols();
      if (reading.stage == HIDING_SYMBOLS) {
         *(Elf64_Sym *)to = (Elf64_Sym){0};
         return;
      }
   }
   Bool is_header = size == sizeof(Elf64_Shdr) && reading.stage == BEFORE_SYMBOLS;
   if (is_header && reading.latest.image == file && reading.latest.offset == offset) {
      *(Elf64_Shdr *)to = reading.latest_header;
      return;
   }
   read_bytes(to, file, offset, size);
   if (is_header)
      note_header(file, offset, to);
}

/* The core may try a debug file, and find that it is the wrong one. */
void WRAP(ML_(img_done))(CoreFile *file) {
   reading.latest.image = NULL;
   for (UInt index = reading.section_count; index-- > 0;)
      if (reading.sections[index].image == file)
         reading.sections[index] = reading.sections[--reading.section_count];
   REAL(ML_(img_done))(file);
}

Bool WRAP(READ_SYMBOLS_AND_DWARF)(DebugInfo *info) {
   forget(info);
   reading = (typeof(reading)){.info = info,
                               .stage = reuse_symbols && !VG_(clo_trace_symtab) ? BEFORE_SYMBOLS
                                                                                : LEFT_TO_CORE};
   Bool is_read = REAL(READ_SYMBOLS_AND_DWARF)(info);
   reading.stage = LEFT_TO_CORE;
   return is_read;
}

void WRAP(ML_(canonicaliseTables))(DebugInfo *info) {
   REAL(ML_(canonicaliseTables))(info);
   PackedSymbols *table = reading.key && reading.info == info ? pack_symbols(info) : NULL;
   if (table)
      keep_symbols(reading.key, table);
   VG_(free)(table);
   reading.key = 0;
}

static UInt give_to_core(const DebugInfo *info, CoreSymbol symbol) {
   Int place = REAL(VG_(DebugInfo_syms_howmany))(info);
   symbol.aliases = NULL;
   ML_(addSym)((DebugInfo *)info, &symbol);
   CoreSymbol added = symbol_in_core(info, place);
   expect_of_core(added.start == symbol.start && added.name == symbol.name &&
                     added.size == symbol.size && added.is_code == symbol.is_code,
                  "DiSym");
   return place;
}

Word WRAP(ML_(search_one_symtab))(const DebugInfo *info, Addr addr, Bool wants_code) {
   Kept *kept = kept_for(info);
   if (!kept)
      return REAL(ML_(search_one_symtab))(info, addr, wants_code);
   Word index = packed_symbol_at(kept->table, addr);
   if (index < 0 || kept->table->symbols[index].is_code != !!wants_code)
      return -1;
   if (!kept->places)
      kept->places = VG_(calloc)("taintcheck.symbols", kept->table->count, sizeof *kept->places);
   if (!kept->places[index])
      kept->places[index] = give_to_core(info, unpack_symbol(kept->table, index)) + 1;
   return kept->places[index] - 1;
}

void WRAP(VG_(redir_notify_delete_DebugInfo))(const DebugInfo *info) {
   REAL(VG_(redir_notify_delete_DebugInfo))(info);
   if (!VG_(clo_keep_debuginfo))
      forget(info);
}
