/* Keeps each table that the layout helper makes from DWARF in a file of the cache. The key need not
   cover an object's dwz file, since the helper accepts only the one with the right build ID. */
#include "features/cache/tables.h"

#include "base/hash.h"
#include "base/peek.h"
#include "core/tuning.h"
#include "features/cache/folder.h"
#include "objects/dwarf/table.h"
#include "objects/fingerprint.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

/* 0 if a file cannot be read. */
static ULong key_for(ULong fingerprint, HelperQuestion wanted) {
   static ULong helper;
   if (!helper)
      helper = fingerprint_of_file(helper_path());
   return fingerprint && helper ? hash_bytes(mix_in(fingerprint, helper), &wanted, sizeof wanted)
                                : 0;
}

static Bool read_table(ULong key, HelperAnswer *answer) {
   Range bytes = load_cache_file(key);
   FileStart start;
   SizeT size = bytes.size - sizeof start;
   SysRes copy = bytes.size > sizeof start ? map_tool_memory(size) : (SysRes){._isError = True};
   *answer = (HelperAnswer){sr_isError(copy) ? NULL : (void *)sr_Res(copy), size, NULL};
   Bool is_whole = answer->bytes && peek(bytes.start, &start, sizeof start) &&
                   peek(bytes.start + sizeof start, answer->bytes, size) && start.key == key &&
                   start.checksum == hash_bytes(key, answer->bytes, size);
   release_cache_file(bytes);
   if (!is_whole)
      helper_release(answer);
   return is_whole;
}

HelperAnswer ask_with_cache(const HChar *file, ULong fingerprint, HelperQuestion wanted,
                            ULong most_bytes, Bool *has_saved) {
   ULong key = key_for(fingerprint, wanted);
   HelperAnswer answer;
   if (key && read_table(key, &answer))
      return answer;
   answer = helper_ask(file, wanted);
   const TableHeader *header = answer.bytes;
   /* The file may have been replaced while the helper read it. */
   if (key && header && header->state == DWARF_WHOLE && !header->has_split_units &&
       answer.size <= most_bytes && fingerprint == fingerprint_of_file(file))
      *has_saved |= write_whole_file(key, answer.bytes, answer.size);
   return answer;
}
