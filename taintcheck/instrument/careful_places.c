/* Registers have their unset bits in a shadow of the guest state. For memory, the code itself deals
   only with bytes that are all set, and calls check/unset_memory.c for the others. */
#include "instrument/careful_places.h"

#include "amd64/unset_registers.h"
#include "check/access.h"
#include "check/unset_memory.h"
#include "instrument/accesses.h"

static IRExpr *origin_place(Int offset) { return word((Addr)&register_origins[offset / 8]); }

static IRExpr *as_stored(IRSB *out, IRExpr *bits, IRType type) {
   return bits ? narrowed(out, bits, type) : zero_of(shadow_type(type));
}

/* Each word of a vector register has its own origin. */
static Unset unset_in_word(IRSB *out, Int offset) {
   return (Unset){assign(out, Ity_I64, guest_word(UNSET_STATE + offset)),
                  load(out, Ity_I64, origin_place(offset))};
}

Unset unset_in_register(IRSB *out, Int offset, IRType type) {
   if (!can_be_unset(offset))
      return (Unset){NULL, NULL};
   IRExpr *origin = load(out, Ity_I64, origin_place(offset));
   for (Int rest = sizeofIRType(type) - 8; rest > 0; rest -= 8) {
      Unset later = unset_in_word(out, offset + rest);
      origin = choose(out, has_any(out, later.bits), later.origin, origin);
   }
   IRType stored = shadow_type(type);
   return (Unset){widened(out, assign(out, stored, IRExpr_Get(UNSET_STATE + offset, stored))),
                  origin};
}

void put_unset_in_register(IRSB *out, Int offset, IRType type, Unset unset) {
   if (!can_be_unset(offset))
      return;
   add_statement_to(out, IRStmt_Put(UNSET_STATE + offset, as_stored(out, unset.bits, type)));
   if (!unset.bits)
      return;
   /* The rest of a word that is written in part may have unset bits of its own. */
   IRExpr *origin = sizeofIRType(type) >= 8 ? unset.origin
                                            : choose(out, has_any(out, unset.bits), unset.origin,
                                                     load(out, Ity_I64, origin_place(offset)));
   for (Int done = 0; done < sizeofIRType(type); done += 8)
      add_statement_to(out, IRStmt_Store(Iend_LE, origin_place(offset + done), origin));
}

static IRRegArray *unset_array(const IRRegArray *values) {
   return mkIRRegArray(UNSET_STATE + values->base, Ity_I64, values->nElems);
}

static IRExpr *origin_place_in(IRSB *out, const IRRegArray *values, IRExpr *index, Int bias) {
   IRExpr *number = both(out, plus(out, widened(out, index), bias), word(values->nElems - 1));
   return binary(out, Iop_Add64, origin_place(values->base),
                 binary(out, Iop_Shl64, number, byte(3)));
}

Unset unset_in_x87_register(IRSB *out, const IRExpr *get) {
   const IRRegArray *values = get->Iex.GetI.descr;
   IRExpr *index = get->Iex.GetI.ix;
   if (!can_be_unset(values->base))
      return (Unset){NULL, NULL};
   return (Unset){assign(out, Ity_I64, IRExpr_GetI(unset_array(values), index, get->Iex.GetI.bias)),
                  load(out, Ity_I64, origin_place_in(out, values, index, get->Iex.GetI.bias))};
}

void put_unset_in_x87_register(IRSB *out, const IRPutI *put, Unset unset) {
   if (!can_be_unset(put->descr->base))
      return;
   add_statement_to(out, IRStmt_PutI(mkIRPutI(unset_array(put->descr), put->ix, put->bias,
                                              or_zero(unset.bits, Ity_I64))));
   if (unset.bits)
      add_statement_to(
         out,
         IRStmt_Store(Iend_LE, origin_place_in(out, put->descr, put->ix, put->bias), unset.origin));
}

static IRExpr *validity_address(IRSB *out, IRExpr *address) {
   return plus(out, address, VALIDITY_START);
}

static Unset passed_if(IRSB *out, IRExpr *guard, IRType type) {
   IRExpr *bits = widened(out, load(out, shadow_type(type), word((Addr)&passed_unset.bits)));
   return (Unset){choose(out, guard, bits, zero_of(type_of_bits(type))),
                  load(out, Ity_I64, word((Addr)&passed_unset.origin))};
}

/* The helper needs RIP to find the frame that a fresh byte lies in. */
Unset load_unset(Translation *translation, IRExpr *address, IRType type, IRExpr *guard) {
   IRSB *out = translation->out;
   if (!guard)
      guard =
         has_any(out, widened(out, load(out, shadow_type(type), validity_address(out, address))));
   store_ip(translation);
   IRExpr *mark = temp_of(translation, address)->is_trusted
                     ? word(OWN_FRAME)
                     : or_zero(mark_of(translation, address), Ity_I64);
   call_aside(out, guard, load_unset_bits, address, mark, sizeofIRType(type));
   return passed_if(out, guard, type);
}

void store_unset(Translation *translation, IRExpr *address, IRType type, Unset unset,
                 IRExpr *guard) {
   IRSB *out = translation->out;
   if (!guard)
      add_statement_to(
         out, IRStmt_Store(Iend_LE, validity_address(out, address), zero_of(shadow_type(type))));
   if (!guard && !unset.bits)
      return;
   add_statement_to(
      out, IRStmt_Store(Iend_LE, word((Addr)&passed_unset.bits), as_stored(out, unset.bits, type)));
   call_aside(out, guard ? guard : has_any(out, unset.bits), store_unset_bits, address,
              unset.bits ? unset.origin : word(0), sizeofIRType(type));
}

Unset any_unset_in_memory(Translation *translation, IRExpr *address, Int size, IRExpr *guard) {
   store_ip(translation);
   call_aside(translation->out, guard, find_unset_bits, address, word(size), 0);
   return passed_if(translation->out, guard, Ity_I64);
}

void make_memory_unset_if(IRSB *out, IRExpr *address, Int size, Unset unset, IRExpr *guard) {
   if (unset.bits)
      call_aside(out,
                 has_any(out, both(out, all_if_any(out, unset.bits, Ity_I1), widened(out, guard))),
                 store_all_unset, address, unset.origin, size);
}

Unset merged(IRSB *out, Unset one, Unset other) {
   IRExpr *first = folded_to_word(out, one.bits), *second = folded_to_word(out, other.bits);
   if (!first || !second)
      return first ? (Unset){first, one.origin} : (Unset){second, other.origin};
   return (Unset){either(out, first, second),
                  one.origin == other.origin
                     ? one.origin
                     : choose(out, has_any(out, first), one.origin, other.origin)};
}
