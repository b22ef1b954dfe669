/* Keeps the totals, and merges what is said of many processes alike. */
#include "suite/merge/results.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"

Results results;

const char *const remark_tags[REMARK_KIND_COUNT] = {"unchecked", "unfollowed", "note"};

void add_remark(RemarkKind kind, const char *subject, const char *text) {
   static Map remarks, subjects;
   OWNED char *key = format("%d%s", kind, text);
   Remark **remark = (Remark **)map_place(&remarks, key);
   if (!*remark) {
      *remark = zeroed(sizeof **remark);
      **remark = (Remark){.kind = kind, .text = copy(text)};
      list_add(&results.remarks, *remark);
   }
   (*remark)->count++;
   results.unchecked += kind == REMARK_UNCHECKED;
   OWNED char *subject_key = format("%p%s", (void *)*remark, subject);
   if (*subject && map_add(&subjects, subject_key))
      list_add(&(*remark)->subjects, printable(subject));
}
