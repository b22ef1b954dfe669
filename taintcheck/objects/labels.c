/* Finds the tables that a linker script has labelled. Goes through the labels and the variables
   together, in the order of their addresses. */
#include "objects/labels.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

#define LONGEST_PADDING 31

typedef struct {
   Addr *addresses; /* sorted */
   SizeT count;
} Labels;

static Int compare_addresses(const void *first, const void *second) {
   Addr a = *(const Addr *)first;
   Addr b = *(const Addr *)second;
   return a < b ? -1 : a > b;
}

/* If two or more adjacent variables of one size end at `end`, returns where they start; else 0. */
static Addr start_of_run_up_to(Addr end, SymbolList list) {
   const Symbol *last = symbol_at(list, end - 1), *first = last;
   if (!last || last->start + last->size != end)
      return 0;
   while (first > list.symbols && first[-1].size == last->size &&
          first[-1].start + last->size == first->start)
      first--;
   return first < last ? first->start : 0;
}

/* Free Pascal labels only the end of such a table, with a variable of size 0. */
static Labels labels_in(const SymbolTable *table, Addr bias, SymbolList list) {
   Labels labels = {VG_(malloc)("objects.labels", (2 * table->count + 1) * sizeof(Addr)), 0};
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count;
        symbol++) {
      if (symbol->st_size || symbol->st_shndx == SHN_UNDEF)
         continue;
      Addr addr = bias + symbol->st_value;
      UInt type = ELF64_ST_TYPE(symbol->st_info);
      /* crtstuff.c's __TMC_END__ looks the same but ends no table. It is hidden, which rules it
         out. */
      Bool is_end = type == STT_OBJECT && ELF64_ST_BIND(symbol->st_info) == STB_GLOBAL &&
                    ELF64_ST_VISIBILITY(symbol->st_other) == STV_DEFAULT;
      Addr start = is_end ? start_of_run_up_to(addr, list) : 0;
      if (start)
         labels.addresses[labels.count++] = start;
      if (start || type == STT_NOTYPE)
         labels.addresses[labels.count++] = addr;
   }
   VG_(ssort)(labels.addresses, labels.count, sizeof(Addr), compare_addresses);
   return labels;
}

/* How many symbols from `first` on are of one size, if they fill the space up to `end`; else 0. */
static UInt entries_up_to(Addr end, const Symbol *first, UInt available) {
   UInt count = 0;
   while (count < available && first[count].start < end && first[count].size == first->size)
      count++;
   Bool is_all = count == available || first[count].start >= end;
   return count && is_all && end - first[count - 1].start - first->size <= LONGEST_PADDING ? count
                                                                                           : 0;
}

static Bool lists_destructors_up_to(const Elf64_Shdr *section, Addr end) {
   return section->sh_type == SHT_FINI_ARRAY && section->sh_addr + section->sh_size == end;
}

/* Whether a label at the symbol's start is no sign of a table. `__fini_array_end` belongs to the
   section before. A symbol that fills its section is a table already. And every program has a label
   at the start of .bss that hardly any uses, so an array or a struct there keeps its mark. */
static Bool is_labelled_by_default(const Symbol *symbol, const ElfFile *file, Addr bias) {
   for (const Elf64_Shdr *section = file->sections; section < file->sections + file->section_count;
        section++)
      if (lists_destructors_up_to(section, symbol->start - bias) ||
          (bias + section->sh_addr == symbol->start &&
           (section->sh_size == symbol->size ||
            (section->sh_type == SHT_NOBITS && symbol->size > sizeof(Addr)))))
         return True;
   return False;
}

UInt join_labelled_tables(Symbol *symbols, UInt count, const Image *image, const ElfFile *file,
                          const SymbolTable *table) {
   Labels labels = labels_in(table, image->object.bias, (SymbolList){symbols, count});
   const Addr *label = labels.addresses;
   const Addr *end = label + labels.count;
   UInt kept = 0;
   for (UInt index = 0; index < count; index++) {
      Symbol symbol = symbols[index];
      Bool is_labelled = False;
      for (; label < end && *label <= symbol.start; label++)
         is_labelled = *label == symbol.start;
      UInt entries =
         is_labelled && label < end ? entries_up_to(*label, &symbols[index], count - index) : 0;
      if (entries) {
         index += entries - 1;
         symbol.extent = entries > 1 ? LABELLED_TABLE : symbol.extent;
         symbol.size += symbols[index].start - symbol.start;
      }
      if (!is_labelled || entries || is_labelled_by_default(&symbol, file, image->object.bias))
         symbols[kept++] = symbol;
   }
   VG_(free)(labels.addresses);
   return kept;
}
