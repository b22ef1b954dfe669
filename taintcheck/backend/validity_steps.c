/* Selects the operations for the validity shadow, and leaves out those on memory that the block has
   already found or made set. */
#include "backend/validity_steps.h"

#include "backend/integers.h"
#include "backend/state.h"
#include "backend/vectors.h"
#include "marks/address_space.h"

/* The latest tests and stores. A quick block stores only set values, so no store undoes them. */
enum { REMEMBERED = 16 };
static Value known_set[REMEMBERED];
static UInt known_count;

static Value overwritten_parts;

void forget_set_memory(void) { known_count = 0; }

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

static Bool covers(const Operation *earlier, const Operation *later) {
   return earlier->base == later->base && earlier->index == later->index &&
          earlier->scale == later->scale && earlier->displacement <= later->displacement &&
          later->size <= earlier->size &&
          later->displacement - (Long)earlier->displacement <= earlier->size - later->size;
}

/* NULL if the memory is known to be set. */
static Operation *add_unless_known(OperationKind kind, UInt size, Value address) {
   Operation *access = add_validity_access(kind, size, address);
   for (UInt index = VG_MIN(known_count, REMEMBERED); index--;) {
      if (covers(&operations[known_set[index]], access)) {
         access->kind = DO_NOTHING;
         return NULL;
      }
   }
   known_set[known_count++ % REMEMBERED] = value_made_by(access);
   return access;
}

static void select_test(Value address, UInt size, Addr ip) {
   Operation *test = add_unless_known(DO_TEST_SET, size, address);
   if (!test)
      return;
   add_puts_aside(ip);
   add_operation(DO_LEAVE_ASIDE, 0)->constant = (Long)ip;
}

static Value plus(Value address, Int offset) { return make_sum(address, make_constant(offset), 8); }

static void select_make_set(Value address, Int size) {
   for (Int done = 0; done < size; done += 16) {
      Operation *store = add_unless_known(DO_STORE, VG_MIN(size, 16), plus(address, done));
      if (store)
         store->first = size < 16 ? ZERO : ZERO_VECTOR;
   }
}

static void select_make_fresh(Value address, Int size) {
   Value fresh = size < 16 ? make_constant(-1) : make_vector_constant(0xFFFF);
   Int piece = VG_MIN(size, 16);
   for (Int done = 0; done < size; done += piece)
      add_validity_access(DO_STORE, piece, plus(address, VG_MIN(done, size - piece)))->first =
         fresh;
   forget_set_memory();
}

static void select_entry(Value read_parts, Addr ip) {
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
