/* Lets a cache supply an object's symbols, which the core takes a third of a short run to read. */
#pragma once

#include "core/packed_symbols.h"

enum { MOST_SYMBOL_FILES = 2 };

/* All that an object's table of symbols depends on, besides the core itself. */
typedef struct {
   Int files[MOST_SYMBOL_FILES]; /* descriptors of the object, and of any debug file */
   UInt file_count;
   Addr code, bss, got; /* where those sections are loaded */
} SymbolSource;

/* The core is about to read symbols. This may return the table from VG_(malloc) that it would make
   of them. Otherwise it may set `key`, and keep_symbols gets that and the core's finished table. */
extern PackedSymbols *(*reuse_symbols)(const SymbolSource *source, ULong *key);
extern void (*keep_symbols)(ULong key, const PackedSymbols *table);

/* NULL if the core has read the object's symbols itself. */
const PackedSymbols *kept_symbols_of(const DebugInfo *info);
