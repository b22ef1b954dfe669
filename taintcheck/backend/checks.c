/* In a block a check that fails comes back, so each access keeps a test of its own. In a trace it
   leaves for good, and one test can do for several. */
#include "backend/checks.h"

#include "backend/integers.h"
#include "backend/state.h"
#include "backend/trace_marks.h"
#include "backend/trace_selection.h"

#include "pub_tool_libcbase.h"

enum { REMEMBERED_IN_BLOCK = 8, REMEMBERED = 64, FARTHEST = 1 << 20 };

/* The checks since the latest call, which could have changed the mark table. */
static Value checks[REMEMBERED];
static UInt check_count;
static Value latest_exit;

void forget_checks(void) { check_count = latest_exit = 0; }

void note_exit_between_checks(void) { latest_exit = operation_count - 1; }

static void remember(const Operation *check) {
   checks[check_count++ % REMEMBERED] = value_made_by(check);
}

/* The next older check of the same pointer, or NULL. Start with `*index` at check_count. */
static Operation *earlier_check(const Operation *check, UInt *index) {
   UInt remembered = is_in_trace ? REMEMBERED : REMEMBERED_IN_BLOCK;
   while (*index > 0 && --*index + remembered >= check_count) {
      Operation *earlier = &operations[checks[*index % REMEMBERED]];
      Long rise = (Long)check->displacement - earlier->displacement;
      if (earlier->first == check->first && has_same_terms(earlier, check) && rise < FARTHEST &&
          rise >= -FARTHEST)
         return earlier;
   }
   return NULL;
}

/* Only with no exit between the two may an earlier check fail for a later access's sake. */
static Bool may_grow(const Operation *earlier) { return value_made_by(earlier) > latest_exit; }

static void extend_downwards(Operation *earlier, const Operation *check) {
   earlier->also_below = VG_MAX(earlier->also_below, earlier->displacement - check->displacement);
}

/* With an earlier check of the same pointer, this one need only test its upper end. */
static void merge_in_block(Operation *check) {
   UInt index = check_count;
   for (Operation *earlier = NULL; (earlier = earlier_check(check, &index));) {
      if (!may_grow(earlier) && check->displacement < earlier->displacement - earlier->also_below)
         continue;
      extend_downwards(earlier, check);
      check->kind = DO_CHECK_ABOVE;
      check->second = value_made_by(earlier);
      check->code += check->displacement - earlier->displacement - earlier->code;
      return;
   }
   remember(check);
}

/* An area has no holes, so what lies between two checked accesses is legal too. */
static void merge_in_trace(Operation *check) {
   UInt index = check_count;
   Bool has_floor = False, has_ceiling = False;
   Operation *latest = NULL;
   for (Operation *earlier = NULL; (earlier = earlier_check(check, &index));) {
      has_floor |= earlier->displacement - earlier->also_below <= check->displacement;
      has_ceiling |=
         (Long)earlier->displacement + earlier->code >= (Long)check->displacement + check->code;
      latest = latest ? latest : earlier;
   }
   if (has_floor && has_ceiling) {
      check->kind = DO_NOTHING;
   } else if (latest && may_grow(latest)) {
      extend_downwards(latest, check);
      latest->is_above_floor &= has_floor;
      latest->code =
         VG_MAX((Int)latest->code, check->displacement + (Int)check->code - latest->displacement);
      check->kind = DO_NOTHING;
   } else {
      check->is_above_floor = has_floor;
      remember(check);
   }
}

/* A constant with an index of few bits, as for a jump table, stays where no mark is needed. */
static Bool always_passes(const Operation *check) {
   UInt width = check->index ? operations[check->index].width : 0;
   return check->first == ZERO && !check->base && width && width <= 4 &&
          is_within_extent((Pointer){check->displacement, NO_MARK},
                           (1ULL << (8 * width + check->scale)) + check->code);
}

void select_check(const Value *arguments, Int size) {
   Operation *check = is_in_trace ? add_check_to_trace(arguments[0]) : add_unwinding(DO_CHECK, 8);
   set_address(check, arguments[0]);
   check->first = arguments[1];
   check->constant = constant_in(arguments[2]);
   check->code = size;
   if (!is_in_trace)
      merge_in_block(check);
   else if (passes_lazily(check) || always_passes(check))
      check->kind = DO_NOTHING;
   else if (check->way_out)
      merge_in_trace(check);
}
