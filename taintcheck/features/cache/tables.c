/* A file holds a table and then its checksum. A dwz file needs no stamp of its own, since the
   helper takes only the one with the right build ID. */
#include "features/cache/tables.h"

#include "base/hash.h"
#include "base/peek.h"
#include "core/tuning.h"
#include "features/cache/folder.h"
#include "features/cache/identity.h"
#include "objects/dwarf/table.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

typedef struct {
   const HelperAnswer *answer;
   ULong key;
} Kept;

/* 0 if a file is too young to have a stamp. */
static ULong key_for(const HChar *file, HelperQuestion wanted) {
   ULong own = stamp_of_file(file), helper = stamp_of_file(helper_path());
   return own && helper ? hash_bytes(mix_in(own, helper), &wanted, sizeof wanted) : 0;
}

static Bool read_table(ULong key, HelperAnswer *answer) {
   Range mapping = map_cache_file(key);
   if (!mapping.size)
      return False;
   ULong checksum = 0;
   SizeT size = mapping.size - sizeof checksum;
   SysRes copy =
      mapping.size > sizeof checksum ? map_tool_memory(size) : (SysRes){._isError = True};
   *answer = (HelperAnswer){sr_isError(copy) ? NULL : (void *)sr_Res(copy), size, NULL};
   Bool is_whole = answer->bytes && peek(mapping.start, answer->bytes, size) &&
                   peek(mapping.start + size, &checksum, sizeof checksum) &&
                   checksum == hash_bytes(key, answer->bytes, size);
   VG_(am_munmap_valgrind)(mapping.start, VG_PGROUNDUP(mapping.size));
   if (!is_whole)
      helper_release(answer);
   return is_whole;
}

static Bool write_table(Int file, void *context) {
   const Kept *kept = context;
   ULong checksum = hash_bytes(kept->key, kept->answer->bytes, kept->answer->size);
   return write_piece(file, kept->answer->bytes, kept->answer->size) &&
          write_piece(file, &checksum, sizeof checksum);
}

HelperAnswer ask_with_cache(const HChar *file, HelperQuestion wanted, ULong most_bytes,
                            Bool *has_saved) {
   ULong key = key_for(file, wanted);
   HelperAnswer answer;
   if (key && read_table(key, &answer))
      return answer;
   answer = helper_ask(file, wanted);
   const TableHeader *header = answer.bytes;
   if (key && header && header->state == DWARF_WHOLE && !header->has_split_units &&
       answer.size <= most_bytes && key == key_for(file, wanted))
      *has_saved |= replace_cache_file(key, write_table, &(Kept){&answer, key});
   return answer;
}
