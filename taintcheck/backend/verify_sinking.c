/* Checks a trace's sunk writes and ways out against the list of operations alone. */
#include "backend/state.h"
#include "backend/trace_ways_out.h"
#include "backend/verify.h"

static Bool overlap(const Operation *one, const Operation *other) {
   return one->segment == other->segment && has_same_terms(one, other) &&
          one->displacement < (Long)other->displacement + other->size &&
          other->displacement < (Long)one->displacement + one->size;
}

/* What the operation would do wrong while that write waits; or NULL. */
static const HChar *fault_while_waiting(const Operation *write, const Operation *later) {
   Bool is_put = write->kind == DO_PUT;
   if (later->kind == DO_NOTHING)
      return NULL;
   if (later->kind == DO_CALL && later->touches_state)
      return "is sunk past a helper that may read it";
   if (later->kind == (is_put ? DO_GET : DO_LOAD) && overlap(write, later))
      return "is sunk past a read of its place";
   if (later->kind == write->kind && !later->sunk_until && overlap(write, later) &&
       value_made_by(later) < write->needed_until)
      return "would be made after a later write to its place";
   if (later->way_out && value_made_by(later) > write->needed_until &&
       is_needed_for(needed_by(way_of(later)), is_put, write->displacement))
      return "is not kept for a way out that needs it";
   return NULL;
}

static const HChar *fault_in(const Operation *operation) {
   if (operation->can_fault && !operation->way_out)
      return "can fault, and has no way out";
   if (!operation->sunk_until)
      return NULL;
   if (operation->kind != DO_PUT && (operation->kind != DO_STORE || operation->index))
      return "is sunk, and is no write to a fixed place";
   const HChar *fault = NULL;
   for (const Operation *later = operation + 1;
        !fault && later <= &operations[operation->sunk_until]; later++)
      fault = fault_while_waiting(operation, later);
   return fault;
}

Slip slip_in_sunk_writes(void) { return first_slip_by(fault_in); }
