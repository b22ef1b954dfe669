/* An object's finished table of symbols, copied out of the core into one block with no pointers. */
#pragma once

#include "core/debuginfo.h"

#define LARGEST_PACKED_SYMBOLS (1UL << 28)

typedef struct {
   Addr start;
   UInt size;
   /* Its offset among the names. Any aliases follow it, and then an empty name. */
   UInt name : 28;
   UInt has_aliases : 1, is_code : 1, is_ifunc : 1, is_global : 1;
} PackedSymbol;

/* The symbols are sorted and disjoint. Their names follow them. */
typedef struct {
   UInt size; /* of the whole block */
   UInt count;
   PackedSymbol symbols[];
} PackedSymbols;

/* A symbol as the core has it. */
typedef struct {
   Addr start;
   const HChar *name, **aliases; /* NULL, or a list that ends with NULL */
   UInt size;
   Bool is_code, is_ifunc, is_global;
} CoreSymbol;

/* The core's own table, past our wraps. */
CORE_WRAPPED(Int, VG_(DebugInfo_syms_howmany), (const DebugInfo *info));
CORE_WRAPPED(void, VG_(DebugInfo_syms_getidx),
             (const DebugInfo *info, Int index, Addr *start, UInt *size, const HChar **name,
              const HChar ***aliases, Bool *is_code, Bool *is_ifunc, Bool *is_global));
CoreSymbol symbol_in_core(const DebugInfo *info, Int index);

/* For the caller to VG_(free). NULL if the table is too large. */
PackedSymbols *pack_symbols(const DebugInfo *info);

/* Whether every name lies within the block's `size` bytes. */
Bool are_well_packed(const PackedSymbols *table, SizeT size);

/* Its list of aliases lasts until the next call. */
CoreSymbol unpack_symbol(const PackedSymbols *table, UInt index);

/* The index of the symbol that holds `addr`, or -1. */
Word packed_symbol_at(const PackedSymbols *table, Addr addr);
