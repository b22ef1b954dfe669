/* Finds an object's symbols in the cache. They are read at once, since the core could not make up
   for a file that turned out to be damaged only when a report needed a name. */
#include "features/cache/symbols.h"

#include "base/give_up.h"
#include "base/hash.h"
#include "features/cache/folder.h"
#include "features/cache/identity.h"
#include "objects/fingerprint.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

ULong key_of_symbols(const SymbolSource *source) {
   const Addr places[] = {source->code, source->bss, source->got};
   ULong key = hash_bytes(hash_of_build(), places, sizeof places);
   for (UInt index = 0; index < source->file_count; index++) {
      ULong fingerprint = fingerprint_of_symbols(source->files[index]);
      if (!fingerprint)
         return 0;
      key = mix_in(key, fingerprint);
   }
   return key | 1;
}

PackedSymbols *read_symbols(ULong key) {
   Range bytes = read_whole_file(key, LARGEST_PACKED_SYMBOLS);
   PackedSymbols *table = (PackedSymbols *)bytes.start;
   if (are_well_packed(table, bytes.size))
      return table;
   VG_(free)(table);
   return NULL;
}

Bool are_symbols_confirmed(ULong key, const PackedSymbols *fresh) {
   PackedSymbols *kept = read_symbols(key);
   if (!kept)
      return False;
   if (kept->size != fresh->size || VG_(memcmp)(kept, fresh, fresh->size) != 0)
      give_up("a kept table of symbols differs from a new one. Run with --translation-cache=no, "
              "and tell us.");
   VG_(free)(kept);
   return True;
}
