/* Checks the size and alignment that are passed to `delete`. Few blocks come from an aligned `new`,
   so their alignments are kept in a hash table here. */
#include "services/delete_checks.h"

#include "areas/heap/heap.h"
#include "report/errors.h"
#include "services/folded_operators.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

/* There is one record for each entry of the mark table that an aligned block has ever used. */
typedef struct Alignment {
   struct Alignment *next;
   UWord entry;
   SizeT bytes;
} Alignment;

static VgHashTable *alignments;

void note_aligned_new(Mark block, SizeT alignment) {
   if (!alignments)
      alignments = VG_(HT_construct)("taintcheck.alignments");
   Alignment *record = VG_(HT_lookup)(alignments, entry_of(block));
   if (!record) {
      record = VG_(malloc)("taintcheck.alignments", sizeof *record);
      record->entry = entry_of(block);
      VG_(HT_add_node)(alignments, record);
   }
   record->bytes = alignment;
   info_of(block)->flags |= ENTRY_IS_ALIGNED_NEW;
}

static SizeT alignment_of(Mark block) {
   if (LIKELY(!(info_of(block)->flags & ENTRY_IS_ALIGNED_NEW)))
      return 0;
   return ((const Alignment *)VG_(HT_lookup)(alignments, entry_of(block)))->bytes;
}

void check_deletion(Mark block, const Deletion *deletion, Addr function) {
   Range range = range_of(block);
   Bool has_wrong_size = deletion->has_size && deletion->size != range.size;
   if (LIKELY(!has_wrong_size && deletion->alignment == alignment_of(block)) ||
       has_doubtful_arguments(function))
      return;
   Pointer start = {range.start, block};
   const HChar *operators = deletion->is_array ? "new[]/delete[]" : "new/delete";
   if (has_wrong_size)
      report_size_mismatch(VG_(get_running_tid)(), operators, start, deletion->size);
   else
      report_alignment_mismatch(VG_(get_running_tid)(), operators, start, alignment_of(block),
                                deletion->alignment);
}
