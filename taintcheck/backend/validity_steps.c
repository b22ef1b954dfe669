/* Selects the operations for the validity shadow, and leaves out those on memory that the block has
   already found or made set. */
#include "backend/validity_steps.h"

#include "backend/integers.h"
#include "backend/state.h"
#include "backend/trace_selection.h"
#include "backend/trace_stack.h"
#include "backend/vectors.h"
#include "marks/address_space.h"

/* Memory that the latest steps have tested or made set. A quick block stores only set values, so no
   store undoes that. */
typedef struct {
   Value operation; /* that has its base and index */
   Piece piece;
} Known;
enum { REMEMBERED = 16 };
static Known known_set[REMEMBERED];
static UInt known_count;

/* The latest store, while no test or exit has followed it. */
static Operation *open_store;

TestPieces test_pieces[MOST_TESTS];
static UInt test_count;

static Value overwritten_parts;
/* No test is joined to one before this. */
static Value first_to_join;

void forget_set_memory(void) {
   known_count = 0;
   open_store = NULL;
}

void begin_validity_steps(void) {
   forget_set_memory();
   test_count = first_to_join = 0;
}

void note_exit_from_quick_block(void) {
   open_store = NULL;
   /* A trace's branch may be what tells whether a member is in use. */
   if (is_in_trace)
      first_to_join = operation_count;
}

Operation *add_validity_access(OperationKind kind, UInt size, Value address) {
   Operation *access = add_operation(kind, size);
   access->segment = PREFIX_GS;
   set_address(access, address);
   if (!fits_int(access->displacement + VALIDITY_BIAS)) {
      access->base = address;
      access->index = NO_VALUE;
      access->scale = 0;
      access->displacement = 0;
   }
   access->displacement += VALIDITY_BIAS;
   return access;
}

static Bool covers(Piece earlier, Piece later) {
   return earlier.displacement <= later.displacement &&
          (Long)later.displacement + later.size <= (Long)earlier.displacement + earlier.size;
}

static Piece piece_of(const Operation *access) {
   return (Piece){access->displacement, access->size};
}

static Bool is_known_set(const Operation *access) {
   for (UInt index = VG_MIN(known_count, REMEMBERED); index--;)
      if (has_same_terms(&operations[known_set[index].operation], access) &&
          covers(known_set[index].piece, piece_of(access)))
         return True;
   return False;
}

static void remember(const Operation *holder, Piece piece) {
   known_set[known_count++ % REMEMBERED] = (Known){value_made_by(holder), piece};
}

/* An earlier test from the same pointer can take this one in, and so save a branch and a stub. If
   it fails for this one's sake, the careful version only starts a little sooner. */
static Operation *test_to_join(const Operation *test) {
   enum { FARTHEST = 1 << 12 };
   for (UInt index = VG_MIN(known_count, REMEMBERED); test->size <= 8 && index--;) {
      Operation *earlier = &operations[known_set[index].operation];
      if (earlier->kind == DO_TEST_SET && value_made_by(earlier) >= first_to_join &&
          earlier->size <= 8 && has_same_terms(earlier, test) &&
          test_pieces[earlier->code].count < MOST_PIECES &&
          (ULong)(test->displacement - (Long)earlier->displacement + FARTHEST) < 2 * FARTHEST)
         return earlier;
   }
   return NULL;
}

/* They stay sorted by size. */
static void add_piece(TestPieces *all, Piece piece) {
   UInt place = all->count++;
   for (; place && all->pieces[place - 1].size > piece.size; place--)
      all->pieces[place] = all->pieces[place - 1];
   all->pieces[place] = piece;
}

static void leave_if_unset(Operation *test, Addr ip) {
   if (is_in_trace) {
      restart_on_failure(test);
      return;
   }
   add_puts_aside(ip);
   add_operation(DO_LEAVE_ASIDE, 0)->constant = (Long)ip;
}

static void select_test(Value address, UInt size, Addr ip) {
   Operation *test = add_validity_access(DO_TEST_SET, size, address);
   if (is_in_trace)
      follow_test(test);
   Bool is_followed = is_in_trace && is_on_stack(test);
   Bool is_known = is_followed ? test->kind == DO_NOTHING : is_known_set(test);
   Operation *holder = is_known || is_followed ? NULL : test_to_join(test);
   if (is_known || holder || test_count == MOST_TESTS)
      test->kind = DO_NOTHING;
   if (is_known)
      return;
   open_store = NULL;
   is_beyond_us |= !holder && test_count == MOST_TESTS;
   if (is_beyond_us)
      return;
   if (!holder) {
      holder = test;
      test_pieces[test->code = test_count++].count = 0;
      leave_if_unset(test, ip);
   }
   add_piece(&test_pieces[holder->code], piece_of(test));
   if (!is_followed)
      remember(holder, piece_of(test));
}

static Value plus(Value address, Int offset) { return make_sum(address, make_constant(offset), 8); }

/* Two neighbours of one size, as from two pushes, become one store. */
static Bool widens_open_store(const Operation *store) {
   Operation *open = open_store;
   Long distance = open ? store->displacement - (Long)open->displacement : 0;
   if (!open || open->size != store->size || open->size > 8 || !has_same_terms(open, store) ||
       (distance != store->size && distance != -(Long)store->size))
      return False;
   open->displacement = VG_MIN(open->displacement, store->displacement);
   open->size *= 2;
   open->first = open->size < 16 ? ZERO : ZERO_VECTOR;
   return True;
}

static void select_make_set(Value address, Int size) {
   for (Int done = 0; done < size; done += 16) {
      Operation *store = add_validity_access(DO_STORE, VG_MIN(size, 16), plus(address, done));
      store->first = size < 16 ? ZERO : ZERO_VECTOR;
      if (is_in_trace)
         follow_store(store);
      if (is_in_trace && is_on_stack(store))
         continue;
      Bool is_known = is_known_set(store);
      if (is_known || widens_open_store(store))
         store->kind = DO_NOTHING;
      else
         open_store = store;
      if (!is_known)
         remember(open_store, piece_of(open_store));
   }
}

static void select_make_fresh(Value address, Int size) {
   Value fresh = size < 16 ? make_constant(-1) : make_vector_constant(0xFFFF);
   Int piece = VG_MIN(size, 16);
   for (Int done = 0; done < size; done += piece) {
      Operation *store =
         add_validity_access(DO_STORE, piece, plus(address, VG_MIN(done, size - piece)));
      store->first = fresh;
      if (is_in_trace)
         follow_store(store);
   }
   /* What a trace knows of its own stack is kept elsewhere, and no pointer leads to new room. */
   if (is_in_trace && is_from_stack_pointer(address))
      open_store = NULL;
   else
      forget_set_memory();
}

static void select_entry(Value read_parts, Addr ip) {
   if (is_in_trace) {
      note_parts_used(constant_in(read_parts), constant_in(overwritten_parts));
      return;
   }
   settle_for_exit(ALL_REGISTERS);
   Operation *entry = add_operation(DO_ENTER, 8);
   entry->first = read_parts;
   entry->second = overwritten_parts;
   entry->constant = (Long)ip;
}

void select_validity_step(const IRStmt *hint, Value base, Addr ip) {
   switch ((ValidityStep)hint->Ist.AbiHint.nia->Iex.Const.con->Ico.U64) {
   case STEP_OVERWRITES:
      overwritten_parts = base;
      break;
   case STEP_ENTER:
      select_entry(base, ip);
      break;
   case STEP_TEST:
      select_test(base, hint->Ist.AbiHint.len, ip);
      break;
   case STEP_MAKE_SET:
      select_make_set(base, hint->Ist.AbiHint.len);
      break;
   case STEP_MAKE_FRESH:
      select_make_fresh(base, hint->Ist.AbiHint.len);
      break;
   }
}
