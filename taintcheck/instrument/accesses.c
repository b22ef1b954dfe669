/* Adds a check before each access, so that a report precedes it, and the same access to the shadow
   after it, so that an access which faults leaves the shadow as it was. */
#include "instrument/accesses.h"

#include "backend/backend.h"
#include "base/options.h"
#include "base/stats.h"
#include "check/access.h"
#include "check/allowances/shared_bases.h"
#include "instrument/extensions.h"
#include "instrument/quick.h"
#include "instrument/records.h"
#include "kernel/shared_memory.h"
#include "marks/shadow.h"

/* Adds the constant to the address's own offset, so that the back end can fold both into the
   instruction. */
static IRExpr *address_plus(Translation *translation, IRExpr *address, Long constant) {
   const Temp *temp = temp_of(translation, address);
   return temp->base ? plus(translation->out, temp->base, temp->offset + constant)
                     : plus(translation->out, address, constant);
}

static IRExpr *shadow_address(Translation *translation, IRExpr *address) {
   return address_plus(translation, address, SHADOW_START);
}

static Bool needs_no_check(const Translation *translation, const IRExpr *address, SizeT size) {
   if (address->tag != Iex_Const)
      return temp_of(translation, address)->is_trusted;
   Addr addr = value_of(address);
   /* Outside the block's own object, another run may have other mappings. */
   translation_log.is_for_this_run |=
      addr >= LOW_PAGES_END && object_at(addr) != object_at(translation->ip);
   return addr < HEAP_START && mapped_bytes(addr, size) == size;
}

static IRExpr *fails_extent(IRSB *out, IRExpr *address, IRExpr *mark, SizeT size) {
   return binary(out, Iop_CmpLT64S, extent_margins(out, address, mark, size), word(0));
}

void store_ip(Translation *translation) {
   if (translation->stored_ip != translation->ip)
      add_statement_to(translation->out, IRStmt_Put(REGISTER(RIP), word(translation->ip)));
   translation->stored_ip = translation->ip;
}

static void check_mark(Translation *translation, IRExpr *address, SizeT size, AccessKind kind,
                       IRExpr *guard) {
   IRSB *out = translation->out;
   if (options.fast_paths != FAST_PATHS_NONE && needs_no_check(translation, address, size)) {
      stats.checks_left_out++;
      return;
   }
   stats.checks_emitted++;
   store_ip(translation);
   IRExpr *mark = or_zero(mark_of(translation, address), Ity_I64);
   if (translation->is_for_own_back_end && !guard) {
      check_inline(out, address, mark, access_shape(size, kind));
   } else {
      if (options.fast_paths != FAST_PATHS_NONE) {
         IRExpr *fails = fails_extent(out, address, mark, size);
         guard = guard ? binary(out, Iop_And1, guard, fails) : fails;
      }
      call_aside(out, guard, access_check, address, mark, access_shape(size, kind));
   }
   /* Notes that the instruction has run. After a loop's first round, the jump back starts a new
      block, whose translation finds the flag set and leaves this store out. */
   Bool *has_run = mark_of(translation, address) ? first_run_flag(translation->ip) : NULL;
   if (has_run)
      add_statement_to(out, IRStmt_Store(Iend_LE, word((Addr)has_run), byte(True)));
}

/* `guard` is NULL for an access that always happens. */
static void check(Translation *translation, IRExpr *address, SizeT size, AccessKind kind,
                  IRExpr *guard) {
   check_mark(translation, address, size, kind, guard);
   FOR_EACH_EXTENSION(after_check) {
      IRExpr *mark =
         needs_no_check(translation, address, size) ? NULL : mark_of(translation, address);
      extension->after_check(translation, address, mark, access_shape(size, kind), guard);
   }
}

static Bool wants_shadow(const Translation *translation, const Temp *result, IRType type) {
   return carries_mark(type) ? result->is_needed : is_narrow(type) && translation->stores_fragments;
}

static void set_shadow(Temp *result, IRType type, IRExpr *marks) {
   *(carries_mark(type) ? &result->mark : &result->fragment) = marks;
}

static Bool is_return_address(const Translation *translation, IRTemp loaded) {
   const IRExpr *target = translation->out->next;
   return translation->out->jumpkind == Ijk_Ret && target->tag == Iex_RdTmp &&
          target->Iex.RdTmp.tmp == loaded;
}

void instrument_load(Translation *translation, IRStmt *statement) {
   Temp *result = &translation->temps[statement->Ist.WrTmp.tmp];
   IRExpr *address = statement->Ist.WrTmp.data->Iex.Load.addr;
   IRType type = statement->Ist.WrTmp.data->Iex.Load.ty;
   check(translation, address, sizeofIRType(type), ACCESS_READ, NULL);
   add_statement_to(translation->out, statement);
   /* Only an overflow, which is reported, could make a return address unset. */
   if (!is_return_address(translation, statement->Ist.WrTmp.tmp))
      test_if_quick(translation, address, sizeofIRType(type));
   if (wants_shadow(translation, result, type))
      set_shadow(result, type, load(translation->out, type, shadow_address(translation, address)));
}

static IRExpr *marks_to_store(const Translation *translation, const IRExpr *value) {
   return or_zero(stored_marks(translation, value), shadow_type(type_of(translation->out, value)));
}

static void drop_marks_if_shared(Translation *translation, IRExpr *address, SizeT size) {
   IRSB *out = translation->out;
   if (!after_shadow_copy || temp_of(translation, address)->is_trusted)
      return;
   IRExpr *offset =
      binary(out, Iop_Sub64, address, load(out, Ity_I64, word((Addr)&shared_hull.start)));
   IRExpr *is_in_hull =
      binary(out, Iop_CmpLT64U, offset, load(out, Ity_I64, word((Addr)&shared_hull.size)));
   call_aside(out, is_in_hull, shared_memory_drop_marks, address, word(size), 0);
}

void instrument_store(Translation *translation, IRStmt *statement) {
   IRExpr *address = statement->Ist.Store.addr;
   IRExpr *value = statement->Ist.Store.data;
   check(translation, address, size_of(translation->out, value), ACCESS_WRITE, NULL);
   add_statement_to(translation->out, statement);
   add_statement_to(translation->out, IRStmt_Store(Iend_LE, shadow_address(translation, address),
                                                   marks_to_store(translation, value)));
   make_set_if_quick(translation, address, size_of(translation->out, value));
   if (stored_marks(translation, value))
      drop_marks_if_shared(translation, address, size_of(translation->out, value));
}

void instrument_guarded_load(Translation *translation, IRStmt *statement) {
   IRSB *out = translation->out;
   const IRLoadG *details = statement->Ist.LoadG.details;
   Temp *result = &translation->temps[details->dst];
   IRType type = Ity_INVALID;
   IRType loaded = Ity_INVALID;
   typeOfIRLoadGOp(details->cvt, &type, &loaded);
   check(translation, details->addr, sizeofIRType(loaded), ACCESS_READ, details->guard);
   add_statement_to(out, statement);
   if (type != loaded || !wants_shadow(translation, result, type))
      return;
   IRTemp marks = newIRTemp(out->tyenv, type);
   add_statement_to(out, IRStmt_LoadG(Iend_LE, details->cvt, marks,
                                      shadow_address(translation, details->addr),
                                      marks_to_store(translation, details->alt), details->guard));
   set_shadow(result, type, IRExpr_RdTmp(marks));
}

void instrument_guarded_store(Translation *translation, IRStmt *statement) {
   const IRStoreG *details = statement->Ist.StoreG.details;
   check(translation, details->addr, size_of(translation->out, details->data), ACCESS_WRITE,
         details->guard);
   add_statement_to(translation->out, statement);
   add_statement_to(translation->out,
                    IRStmt_StoreG(Iend_LE, shadow_address(translation, details->addr),
                                  marks_to_store(translation, details->data), details->guard));
   if (stored_marks(translation, details->data))
      drop_marks_if_shared(translation, details->addr, size_of(translation->out, details->data));
}

static IRExpr *was_expected(IRSB *out, IRTemp old, IRExpr *expected) {
   IRType type = type_of(out, expected);
   IROp compare = type == Ity_I8    ? Iop_CmpEQ8
                  : type == Ity_I16 ? Iop_CmpEQ16
                  : type == Ity_I32 ? Iop_CmpEQ32
                                    : Iop_CmpEQ64;
   return binary(out, compare, IRExpr_RdTmp(old), expected);
}

IRExpr *has_swapped(IRSB *out, const IRCAS *swap) {
   IRExpr *low = was_expected(out, swap->oldLo, swap->expdLo);
   return swap->dataHi ? binary(out, Iop_And1, low, was_expected(out, swap->oldHi, swap->expdHi))
                       : low;
}

static void swap_marks(Translation *translation, IRExpr *place, IRExpr *succeeded, IRTemp old,
                       const IRExpr *value) {
   IRSB *out = translation->out;
   IRType type = type_of(out, value);
   IRExpr *old_marks = load(out, type, place);
   set_shadow(&translation->temps[old], type, old_marks);
   IRExpr *new_marks = choose(out, succeeded, marks_to_store(translation, value), old_marks);
   add_statement_to(out, IRStmt_Store(Iend_LE, place, new_marks));
}

/* Only one thread runs at a time, so the shadow needs no atomic operation. */
void instrument_swap(Translation *translation, IRStmt *statement) {
   IRSB *out = translation->out;
   const IRCAS *swap = statement->Ist.CAS.details;
   SizeT size = size_of(translation->out, swap->dataLo);
   check(translation, swap->addr, swap->dataHi ? 2 * size : size, ACCESS_WRITE, NULL);
   test_if_quick(translation, swap->addr, size);
   add_statement_to(out, statement);

   IRExpr *place = shadow_address(translation, swap->addr);
   IRExpr *succeeded = has_swapped(out, swap);
   if (swap->dataHi)
      swap_marks(translation, plus(out, place, size), succeeded, swap->oldHi, swap->dataHi);
   swap_marks(translation, place, succeeded, swap->oldLo, swap->dataLo);
   drop_marks_if_shared(translation, swap->addr, swap->dataHi ? 2 * size : size);
}

static Bool is_always(const IRExpr *guard) {
   return guard->tag == Iex_Const && guard->Iex.Const.con->Ico.U1;
}

void instrument_helper_access(Translation *translation, IRStmt *statement) {
   const IRDirty *call = statement->Ist.Dirty.details;
   IRExpr *guard = is_always(call->guard) ? NULL : call->guard;
   Bool writes = call->mFx != Ifx_Read;
   check(translation, call->mAddr, call->mSize, writes ? ACCESS_WRITE : ACCESS_READ, guard);
   add_statement_to(translation->out, statement);
   if (writes)
      call_aside(translation->out, guard, shadow_clear, call->mAddr, word(call->mSize), 0);
}
