/* Speeds up the loading of an object. The core compares each of its symbols with every replacement.
   This shows it only the symbols that one may match. Nothing else in the core lists symbols. */
#include "core/kept_symbols.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

CORE_VARIABLE(XArray *, VG_(clo_req_tsyms));
CORE_VARIABLE(UInt, VG_(clo_sim_hints));

/* The core reads an object's replacements before it matches them, so these are complete by then. */
static Bool is_hash_replaced[1 << 14];
static Bool is_start_replaced[1 << 12];
static Bool has_patterns;

/* The indexes of the symbols that the core is going through. */
static const DebugInfo *shown_object;
static const PackedSymbols *shown_table;
static XArray *shown;

/* Goes by the first four letters, which rule out most names. */
static Bool *flag_for_start(const HChar *name) {
   UInt hash = 0;
   for (UInt index = 0; index < 4 && name[index] && name[index] != '@'; index++)
      hash = hash * 37 + name[index];
   return &is_start_replaced[hash % sizeof is_start_replaced];
}

/* Leaves out a symbol's version, as in `memcpy@GLIBC_2.14`. */
static Bool *flag_for(const HChar *name) {
   enum { LONGEST_HASHED = 16 };
   UInt hash = 0;
   for (UInt index = 0; index < LONGEST_HASHED && name[index] && name[index] != '@'; index++)
      hash = hash * 31 + name[index];
   return &is_hash_replaced[hash % sizeof is_hash_replaced];
}

/* A replacement is `_vgr` or `_vgw`, five digits, `ZU_`, an object's name, `_`, and the function.
   With `ZZ_` the function is a pattern. */
static Bool may_matter(const HChar *name) {
   enum { ENCODING_AT = sizeof "_vgr00000" - 1 };
   if (name[0] != '_' || name[1] != 'v' || name[2] != 'g')
      return *flag_for_start(name) && *flag_for(name);
   if ((name[3] != 'r' && name[3] != 'w') || VG_(strlen)(name) <= ENCODING_AT)
      return True;
   const HChar *function = VG_(strncmp)(name + ENCODING_AT, "ZU_", 3) == 0
                              ? VG_(strchr)(name + ENCODING_AT + 3, '_')
                              : NULL;
   if (function)
      *flag_for_start(function + 1) = *flag_for(function + 1) = True;
   has_patterns |= !function;
   return True;
}

static Bool has_name_that_matters(CoreSymbol symbol) {
   Bool matters = may_matter(symbol.name);
   for (const HChar **alias = symbol.aliases; alias && *alias; alias++)
      matters |= may_matter(*alias);
   return matters;
}

static CoreSymbol symbol_of_shown_object(Int index) {
   return shown_table ? unpack_symbol(shown_table, index) : symbol_in_core(shown_object, index);
}

/* The core has replacements of its own for the dynamic linker, and two flags name other symbols. */
static Bool needs_all_symbols(const DebugInfo *info) {
   const HChar *soname = VG_(DebugInfo_get_soname)(info);
   return has_patterns || VG_(sizeXA)(VG_(clo_req_tsyms)) || VG_(clo_sim_hints) ||
          (soname && soname[0] == 'l' && soname[1] == 'd');
}

Int WRAP(VG_(DebugInfo_syms_howmany))(const DebugInfo *info) {
   if (!shown)
      shown = VG_(newXA)(VG_(malloc), "taintcheck.symbols", VG_(free), sizeof(Int));
   VG_(dropTailXA)(shown, VG_(sizeXA)(shown));
   shown_object = info;
   shown_table = kept_symbols_of(info);
   Int count = shown_table ? (Int)shown_table->count : REAL(VG_(DebugInfo_syms_howmany))(info);
   Bool shows_all = needs_all_symbols(info);
   for (Int index = 0; index < count; index++)
      if (has_name_that_matters(symbol_of_shown_object(index)) || shows_all)
         VG_(addToXA)(shown, &index);
   return (Int)VG_(sizeXA)(shown);
}

#define SET_IF_WANTED(field)                                                                       \
   if (field)                                                                                      \
   *(field) = symbol.field

void WRAP(VG_(DebugInfo_syms_getidx))(const DebugInfo *info, Int index, Addr *start, UInt *size,
                                      const HChar **name, const HChar ***aliases, Bool *is_code,
                                      Bool *is_ifunc, Bool *is_global) {
   expect_of_core(info == shown_object, "order of listing symbols");
   CoreSymbol symbol = symbol_of_shown_object(*(Int *)VG_(indexXA)(shown, index));
   SET_IF_WANTED(start);
   SET_IF_WANTED(size);
   SET_IF_WANTED(name);
   SET_IF_WANTED(aliases);
   SET_IF_WANTED(is_code);
   SET_IF_WANTED(is_ifunc);
   SET_IF_WANTED(is_global);
}
