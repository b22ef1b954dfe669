/* Tells the program's memory from its two shadows by the constant in the address. */
#include "backend/memory.h"

#include "backend/integers.h"
#include "backend/state.h"
#include "backend/trace_marks.h"
#include "backend/trace_selection.h"
#include "backend/trace_stack.h"
#include "backend/validity_steps.h"
#include "marks/address_space.h"

#include "pub_tool_aspacemgr.h"

static Value shadow_changed_at;

void forget_shadow(void) { shadow_changed_at = operation_count - 1; }

/* NO_VALUE unless `address` is the shadow of something, which is then the result. `start` tells
   which shadow. */
static Value shadowed_by(Value address, Addr start) {
   const Operation *sum = &operations[address];
   if (sum->kind != DO_ADDRESS || sum->size != 8)
      return NO_VALUE;
   Bool is_index = is_constant(sum->index) && !sum->scale;
   Value distance = is_index ? sum->index : sum->base, rest = is_index ? sum->base : sum->index;
   Long offset = (Long)(constant_in(distance) - start + sum->displacement);
   if (!is_constant(distance) || !fits_int(offset))
      return NO_VALUE;
   rest = make_shift(GROUP_SHIFT_LEFT, rest ? rest : ZERO, make_constant(sum->scale), 8);
   return make_sum(rest, make_constant(offset), 8);
}

Operation *add_access(OperationKind kind, UInt size, Value address, Int offset) {
   address = make_sum(address, make_constant(offset), 8);
   Value shadowed = shadowed_by(address, VALIDITY_START);
   if (shadowed)
      return add_validity_access(kind, size, shadowed);
   shadowed = shadowed_by(address, SHADOW_START);
   Operation *access = shadowed ? add_operation(kind, size) : add_faulting(kind, size, address);
   access->segment = shadowed ? PREFIX_FS : 0;
   set_address(access, shadowed ? make_sum(shadowed, make_constant(SHADOW_BIAS), 8) : address);
   return access;
}

/* A load from there cannot fault, and reads nothing of the program's. */
static Bool is_tools_own(Value address) {
   const NSegment *mapping =
      is_constant(address) ? VG_(am_find_nsegment)(constant_in(address)) : NULL;
   return mapping && mapping->hasR && (mapping->kind & (SkAnonV | SkFileV));
}

Value add_load(Value address, Int offset, UInt size, Bool is_vector) {
   Value lazy_mark = is_in_trace ? lazy_mark_at(address) : NO_VALUE;
   if (lazy_mark)
      return lazy_mark;
   Bool is_own = is_in_trace && is_tools_own(address);
   Operation *load =
      is_own ? add_operation(DO_LOAD, size) : add_access(DO_LOAD, size, address, offset);
   if (is_own)
      set_address(load, make_sum(address, make_constant(offset), 8));
   load->is_vector = is_vector;
   load->width = load->is_vector ? 0 : size;
   return is_in_trace && !is_own ? follow_load(load) : value_made_by(load);
}

/* Whether the store only puts back the mark that the shadow has already, as for `count++`. */
static Bool restores_shadow(const Operation *store) {
   const Operation *load = &operations[store->first];
   return load->kind == DO_LOAD && load->segment == PREFIX_FS && store->segment == PREFIX_FS &&
          store->first > shadow_changed_at && load->size == store->size &&
          load->displacement == store->displacement && has_same_terms(load, store);
}

void add_store(Value address, Int offset, Value value, UInt size) {
   Operation *store = add_access(DO_STORE, size, address, offset);
   store->first = value;
   if (size <= 8 && restores_shadow(store)) {
      store->kind = DO_NOTHING;
      return;
   }
   if (store->segment)
      forget_shadow();
   if (is_in_trace)
      add_store_to_trace(store);
}
