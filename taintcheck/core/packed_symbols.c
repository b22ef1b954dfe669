/* Copies the core's table of an object's symbols into one block, and reads symbols from that. */
#include "core/packed_symbols.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

static HChar *names_of(const PackedSymbols *table) {
   return (HChar *)(table->symbols + table->count);
}

CoreSymbol symbol_in_core(const DebugInfo *info, Int index) {
   CoreSymbol symbol = {0};
   REAL(VG_(DebugInfo_syms_getidx))
   (info, index, &symbol.start, &symbol.size, &symbol.name, &symbol.aliases, &symbol.is_code,
    &symbol.is_ifunc, &symbol.is_global);
   return symbol;
}

/* Each returns the bytes that it takes. With no `place` it only counts them. */
static SizeT put_name(HChar *place, const HChar *name) {
   SizeT size = VG_(strlen)(name) + 1;
   if (place)
      VG_(memcpy)(place, name, size);
   return size;
}

static SizeT put_names(HChar *place, CoreSymbol symbol) {
   SizeT size = put_name(place, symbol.name);
   if (!symbol.aliases)
      return size;
   for (const HChar **alias = symbol.aliases; *alias; alias++)
      size += put_name(place ? place + size : NULL, *alias);
   return size + put_name(place ? place + size : NULL, "");
}

PackedSymbols *pack_symbols(const DebugInfo *info) {
   Int count = REAL(VG_(DebugInfo_syms_howmany))(info);
   /* Two zeros at the end stop the search for any name, and for the last of any aliases. */
   SizeT size = sizeof(PackedSymbols) + count * sizeof(PackedSymbol) + 2;
   for (Int index = 0; index < count; index++)
      size += put_names(NULL, symbol_in_core(info, index));
   if (size >= LARGEST_PACKED_SYMBOLS)
      return NULL;
   PackedSymbols *table = VG_(malloc)("taintcheck.symbols", size);
   *table = (PackedSymbols){size, count};
   HChar *names = names_of(table);
   SizeT used = 0;
   for (Int index = 0; index < count; index++) {
      CoreSymbol symbol = symbol_in_core(info, index);
      table->symbols[index] = (PackedSymbol){.start = symbol.start,
                                             .size = symbol.size,
                                             .name = used,
                                             .has_aliases = symbol.aliases != NULL,
                                             .is_code = symbol.is_code,
                                             .is_ifunc = symbol.is_ifunc,
                                             .is_global = symbol.is_global};
      used += put_names(names + used, symbol);
   }
   names[used] = names[used + 1] = '\0';
   return table;
}

Bool are_well_packed(const PackedSymbols *table, SizeT size) {
   if (size < sizeof *table || table->size != size ||
       sizeof *table + (SizeT)table->count * sizeof(PackedSymbol) + 2 > size)
      return False;
   const HChar *zeros = (const HChar *)table + size - 2;
   for (const PackedSymbol *one = table->symbols; one < table->symbols + table->count; one++)
      if (!one->size || names_of(table) + one->name >= zeros)
         return False;
   return !zeros[0] && !zeros[1];
}

static const HChar **aliases_after(const HChar *name) {
   static const HChar **list;
   static SizeT room;
   for (SizeT count = 0;; count++) {
      if (count == room) {
         room = 2 * room + 8;
         list = VG_(realloc)("taintcheck.symbols", list, room * sizeof *list);
      }
      name += VG_(strlen)(name) + 1;
      list[count] = *name ? name : NULL;
      if (!*name)
         return list;
   }
}

CoreSymbol unpack_symbol(const PackedSymbols *table, UInt index) {
   const PackedSymbol *symbol = &table->symbols[index];
   const HChar *name = names_of(table) + symbol->name;
   return (CoreSymbol){.start = symbol->start,
                       .name = name,
                       .aliases = symbol->has_aliases ? aliases_after(name) : NULL,
                       .size = symbol->size,
                       .is_code = symbol->is_code,
                       .is_ifunc = symbol->is_ifunc,
                       .is_global = symbol->is_global};
}

Word packed_symbol_at(const PackedSymbols *table, Addr addr) {
   for (UInt low = 0, high = table->count; low < high;) {
      UInt middle = low + (high - low) / 2;
      const PackedSymbol *symbol = &table->symbols[middle];
      if (addr < symbol->start)
         high = middle;
      else if (addr - symbol->start >= symbol->size)
         low = middle + 1;
      else
         return middle;
   }
   return -1;
}
