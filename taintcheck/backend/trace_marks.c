/* Lists a trace's lazy marks, and follows their lives. */
#include "backend/trace_marks.h"

#include "backend/integers.h"

enum { MOST_SITES = 512 };

typedef struct {
   const void *site;
   LocalPlace place;
   Value mark; /* NO_VALUE if it is real */
   Value base;
   Value ends_at; /* the operation; NO_VALUE while it lives */
   Bool is_unsure;
} Lazy;

LocalRules local_rules;

/* One for each time that the path passes a site. Each attempt passes the same ones. */
static Lazy lazies[MOST_SITES];
static struct { Bool of[MOST_SITES]; } is_real;
static UInt count;

void allow_all_lazy_marks(void) { is_real = (typeof(is_real)){0}; }

void begin_lazy_marks(void) { count = 0; }

Bool defer_mark(const Value *arguments) {
   if (count == MOST_SITES)
      return False;
   Lazy *lazy = &lazies[count];
   *lazy = (Lazy){.site = (const void *)constant_in(arguments[2]), .base = arguments[0]};
   if (is_real.of[count++] || !local_rules.find_place(lazy->site, &lazy->place))
      return False;
   Operation *mark = add_operation(DO_LAZY_MARK, 8);
   mark->code = lazy - lazies;
   lazy->mark = value_made_by(mark);
   return True;
}

Value lazy_mark_at(Value address) {
   Lazy *latest = count ? &lazies[count - 1] : NULL;
   if (!latest || !latest->mark || !is_constant(address) ||
       constant_in(address) != (Long)latest->place.result)
      return NO_VALUE;
   latest->place.result = NULL;
   return latest->mark;
}

static Bool lives_at(const Lazy *lazy, Value address, Int offset) {
   RootedValue base = root_of(lazy->base), place = root_of(address);
   return lazy->mark && !lazy->ends_at && base.root == place.root &&
          base.offset + offset == place.offset;
}

void end_lazy_lives(const Value *arguments) {
   for (Lazy *lazy = lazies; lazy < lazies + count; lazy++) {
      Fate fate = lives_at(lazy, arguments[0], 0)
                     ? local_rules.fate_at(lazy->site, (const void *)constant_in(arguments[1]))
                     : LIVES_ON;
      if (fate != LIVES_ON) {
         lazy->ends_at = operation_count - 1;
         lazy->is_unsure = fate == MAY_END;
      }
   }
}

static void end_frame_at(Value return_address, Bool is_unsure) {
   for (Lazy *lazy = lazies; lazy < lazies + count; lazy++) {
      if (lives_at(lazy, return_address, lazy->place.return_address)) {
         lazy->ends_at = operation_count - 1;
         lazy->is_unsure = is_unsure;
      }
   }
}

void end_lazy_frame(const Value *arguments) { end_frame_at(arguments[0], False); }

void replace_lazy_frame(Value stack_pointer) { end_frame_at(stack_pointer, True); }

static const Lazy *lazy_for(Value mark) { return &lazies[operations[mark].code]; }

Bool passes_lazily(const Operation *check) {
   if (!is_made_by(check->first, DO_LAZY_MARK))
      return False;
   const Lazy *lazy = lazy_for(check->first);
   RootedValue base = root_of(lazy->base);
   Long offset = (Long)check->displacement - base.offset;
   return !lazy->ends_at && check->base == base.root && !check->index &&
          offset >= lazy->place.start && offset + check->code <= lazy->place.end;
}

Value base_of_lazy_mark(Value mark) { return lazy_for(mark)->base; }

const void *site_of_lazy_mark(Value mark) { return lazy_for(mark)->site; }

Bool has_ended_by(Value mark, Value operation) {
   return lazy_for(mark)->ends_at && lazy_for(mark)->ends_at < operation;
}

Bool lazy_marks_suffice(void) {
   find_last_uses();
   Bool suffice = True;
   for (UInt value = FIRST_OPERATION; value < operation_count; value++) {
      const Operation *made = &operations[value];
      Value mark = made->kind == DO_LAZY_MARK ? value : NO_VALUE;
      if (made->kind != DO_NOTHING && made->lazy_mark && lazy_for(made->lazy_mark)->is_unsure &&
          has_ended_by(made->lazy_mark, made->needed_until))
         mark = made->lazy_mark;
      if (mark) {
         is_real.of[operations[mark].code] = True;
         suffice = False;
      }
   }
   return suffice;
}
