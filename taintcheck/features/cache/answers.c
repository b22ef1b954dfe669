/* A kept block is decoded again to make its records, and that asks about its function. Without
   these entries, a warm run would analyse nearly every optimised function that a cold one does. */
#include "features/cache/answers.h"

#include "base/give_up.h"
#include "features/cache/store.h"
#include "kernel/code_changes.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

static EntryBuffer buffer;

/* Empty if there is none. */
static Range kept_answer(Store *store, const FunctionShape *function, AnswerKind kind) {
   UInt position = 0;
   while (next_entry(store, function->start, &position, &buffer.entry)) {
      Range data = data_in(&buffer.entry, kind);
      if (data.size)
         return (Range){(Addr)VG_(memcpy)(VG_(malloc)("taintcheck.cache", data.size),
                                          (const void *)data.start, data.size),
                        data.size};
   }
   return (Range){0, 0};
}

static Bool are_same(Range one, Range other) {
   return one.size == other.size &&
          VG_(memcmp)((const void *)one.start, (const void *)other.start, one.size) == 0;
}

Range answer_with_cache(const FunctionShape *function, AnswerKind kind, Answerer answerer,
                        Bool verifies) {
   Object *object = object_at(function->start);
   Store *store = object && has_fixed_code(object) ? open_store_of(object) : NULL;
   Range kept = store ? kept_answer(store, function, kind) : (Range){0, 0};
   if (kept.size && !verifies)
      return kept;
   Range fresh = answerer(function);
   if (!kept.size) {
      if (store && make_data_entry(function->start, kind, fresh, &buffer.entry))
         add_entry(store, &buffer.entry);
      return fresh;
   }
   if (!are_same(kept, fresh))
      give_up("the kept analysis of %#lx differs from a new one. Run with "
              "--translation-cache=no, and tell us.",
              function->start);
   VG_(free)((void *)kept.start);
   return fresh;
}
