/* Walks a careful block's statements: checks what must be set before each, and follows unset bits
   after it. A copy is never a use. */
#include "instrument/careful.h"

#include "amd64/opcodes.h"
#include "check/unset_values.h"
#include "instrument/accesses.h"
#include "instrument/careful_helpers.h"
#include "instrument/careful_places.h"
#include "instrument/markers.h"
#include "instrument/prepare.h"
#include "instrument/quick.h"
#include "instrument/unset_ops.h"

#include "pub_tool_libcbase.h"

enum { MOST_TERMS = 8 };

void begin_careful_block(Translation *translation, const IRSB *block) {
   IRSB *out = translation->out;
   /* The summary may claim too much. The next quick block that uses such a register corrects it. */
   RegisterParts written = parts_used_by(block).written | parts_written_by_helpers(block);
   add_statement_to(
      out, IRStmt_Put(UNSET_SUMMARY,
                      either(out, assign(out, Ity_I64, guest_word(UNSET_SUMMARY)), word(written))));
}

/* VEX often works out one value twice. `depth` limits how far back this looks. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static Bool are_alike(const Translation *translation, const IRExpr *one, const IRExpr *other,
                      UInt depth) {
   if (eqIRAtom(one, other))
      return True;
   const IRExpr *first = temp_of(translation, one)->definition;
   const IRExpr *second = temp_of(translation, other)->definition;
   if (!depth-- || !first || !second || first->tag != second->tag)
      return False;
   if (first->tag == Iex_Unop)
      return first->Iex.Unop.op == second->Iex.Unop.op &&
             are_alike(translation, first->Iex.Unop.arg, second->Iex.Unop.arg, depth);
   return first->tag == Iex_Binop && first->Iex.Binop.op == second->Iex.Binop.op &&
          are_alike(translation, first->Iex.Binop.arg1, second->Iex.Binop.arg1, depth) &&
          are_alike(translation, first->Iex.Binop.arg2, second->Iex.Binop.arg2, depth);
}

static Bool are_same_value(const Translation *translation, const IRExpr *one, const IRExpr *other) {
   enum { DEEPEST = 4 };
   return are_alike(translation, one, other, DEEPEST);
}

/* As in `count[index]++`, where a load and a store have one address. */
static Bool has_been_checked(Translation *translation, IRExpr *address) {
   for (UInt index = 0; index < VG_MIN(translation->checked_count, REMEMBERED_ADDRESSES); index++)
      if (are_same_value(translation, translation->checked[index], address))
         return True;
   translation->checked[translation->checked_count++ % REMEMBERED_ADDRESSES] = address;
   return False;
}

/* One fault gives one report, so the value counts as set from here on. */
static Unset take_unset(Translation *translation, const IRExpr *atom) {
   Unset unset = unset_in(translation, atom);
   if (unset.bits) {
      translation->unset[atom->Iex.RdTmp.tmp].bits = NULL;
      store_ip(translation);
   }
   return unset;
}

/* `guard` is NULL for an access that always happens. */
static void check_address(Translation *translation, IRExpr *address, Int size, IRExpr *guard) {
   IRSB *out = translation->out;
   Unset unset = unset_in(translation, address);
   if (!unset.bits)
      return;
   if (guard)
      unset.bits = choose(out, guard, unset.bits, word(0));
   else
      take_unset(translation, address);
   if (!guard && has_been_checked(translation, address))
      return;
   store_ip(translation);
   call_aside(out, has_any(out, unset.bits), use_unset_address, unset.origin, word(size), 0);
}

static void check_condition(Translation *translation, const IRExpr *condition) {
   Unset unset = take_unset(translation, condition);
   if (!unset.bits)
      return;
   IRExpr *is_unset = has_any(translation->out, unset.bits);
   IRDirty *call = call_with_registers(translation->out, branch_on_unset,
                                       mkIRExprVec_2(IRExpr_GSPTR(), unset.origin));
   call->guard = is_unset;
   declare_writes_to_memory(call);
}

/* VEX does `bt %rcx, %rax` by a load from a scratch word. To the program, that is no address. */
static Bool tests_bit_of_register(const Translation *translation) {
   if (!translation->has_stored)
      return False;
   Instruction found = instruction_at(translation->ip);
   return found.opcode == OP_TEST_BIT && !found.has_memory;
}

static IRType type_loaded_by(const IRLoadG *load) {
   IRType result = Ity_INVALID, loaded = Ity_INVALID;
   typeOfIRLoadGOp(load->cvt, &result, &loaded);
   return loaded;
}

static void check_guarded(Translation *translation, IRExpr *guard, IRExpr *address, Int size) {
   check_condition(translation, guard);
   check_address(translation, address, size, guard);
}

void add_care_before(Translation *translation, const IRStmt *statement) {
   const IRExpr *data = statement->tag == Ist_WrTmp ? statement->Ist.WrTmp.data : NULL;
   if (data && data->tag == Iex_Load) {
      if (!tests_bit_of_register(translation))
         check_address(translation, data->Iex.Load.addr, sizeofIRType(data->Iex.Load.ty), NULL);
   } else if (statement->tag == Ist_Store) {
      check_address(translation, statement->Ist.Store.addr,
                    size_of(translation->out, statement->Ist.Store.data), NULL);
   } else if (statement->tag == Ist_Put && statement->Ist.Put.offset == REGISTER(RSP)) {
      check_address(translation, statement->Ist.Put.data, sizeof(Addr), NULL);
   } else if (statement->tag == Ist_Exit && statement->Ist.Exit.jk != Ijk_SigSEGV) {
      /* The exit that is left out tests the alignment of an address, which is checked next. */
      check_condition(translation, statement->Ist.Exit.guard);
   } else if (statement->tag == Ist_CAS) {
      const IRCAS *swap = statement->Ist.CAS.details;
      check_address(translation, swap->addr, size_of(translation->out, swap->dataLo), NULL);
   } else if (statement->tag == Ist_LoadG) {
      const IRLoadG *load = statement->Ist.LoadG.details;
      check_guarded(translation, load->guard, load->addr, sizeofIRType(type_loaded_by(load)));
   } else if (statement->tag == Ist_StoreG) {
      const IRStoreG *store = statement->Ist.StoreG.details;
      check_guarded(translation, store->guard, store->addr, size_of(translation->out, store->data));
   } else if (statement->tag == Ist_Dirty && is_helper_of_vex(statement->Ist.Dirty.details)) {
      const IRDirty *call = statement->Ist.Dirty.details;
      check_condition(translation, call->guard);
      if (call->mFx != Ifx_None)
         check_address(translation, call->mAddr, call->mSize, call->guard);
   }
}

static Term term_for(const Translation *translation, IRExpr *atom) {
   return (Term){atom, unset_in(translation, atom).bits};
}

/* The origin is that of the first operand with unset bits. */
static IRExpr *origin_among(Translation *translation, IRExpr *const *atoms, UInt count) {
   IRExpr *origin = NULL;
   while (count--) {
      Unset unset = unset_in(translation, atoms[count]);
      if (unset.bits && unset.origin != origin)
         origin = origin ? choose(translation->out, has_any(translation->out, unset.bits),
                                  unset.origin, origin)
                         : unset.origin;
   }
   return origin;
}

static Bool is_complement_of(const Translation *translation, const IRExpr *one,
                             const IRExpr *other) {
   const IRExpr *made = temp_of(translation, one)->definition;
   return made && made->tag == Iex_Unop && are_same_value(translation, made->Iex.Unop.arg, other) &&
          (made->Iex.Unop.op == Iop_NotV128 || made->Iex.Unop.op == Iop_NotV256 ||
           made->Iex.Unop.op == Iop_Not64 || made->Iex.Unop.op == Iop_Not32);
}

/* `pandn %xmm0, %xmm0` clears the register. */
static Bool clears_by_complement(const Translation *translation, IROp op, IRExpr *const *atoms) {
   return (op == Iop_AndV128 || op == Iop_AndV256 || op == Iop_And64 || op == Iop_And32) &&
          is_complement_of(translation, atoms[0], atoms[1]);
}

/* A vector is shifted by a whole word, though the IR takes only its low byte. NULL for any other
   operation. */
static IRExpr *whole_count_of_shift(const Translation *translation, IROp op, const IRExpr *count) {
   const IRExpr *made = temp_of(translation, count)->definition;
   return op > Iop_Sar64 && unset_op_for(op).rule == RULE_SHIFT && made && made->tag == Iex_Unop &&
                made->Iex.Unop.op == Iop_64to8
             ? made->Iex.Unop.arg
             : NULL;
}

/* `atoms` ends in NULL. `call` is NULL unless the operation is a call, and else `op` is not used.
 */
static Unset unset_operation(Translation *translation, IROp op, const IRExpr *call,
                             IRExpr *const *atoms) {
   Term terms[MOST_TERMS];
   UInt count = 0;
   for (; atoms[count] && count < MOST_TERMS; count++)
      terms[count] = term_for(translation, atoms[count]);
   if (count == 2 && are_same_value(translation, atoms[0], atoms[1]) && terms[0].unset)
      terms[1] = terms[0];
   IRExpr *whole_count = count == 2 ? whole_count_of_shift(translation, op, atoms[1]) : NULL;
   if (whole_count)
      terms[1].unset = unset_in(translation, whole_count).bits;
   IRExpr *origin = origin_among(translation, atoms, count);
   if (!origin || clears_by_complement(translation, op, atoms))
      return (Unset){NULL, NULL};
   return (Unset){call ? unset_call_of(translation->out, call, terms, count)
                       : unset_result_of(translation->out, op, terms, count),
                  origin};
}

static Unset unset_choice(Translation *translation, IRExpr *condition, IRExpr *if_true,
                          IRExpr *if_false) {
   IRSB *out = translation->out;
   Unset one = unset_in(translation, if_true), other = unset_in(translation, if_false);
   Unset deciding = unset_in(translation, condition);
   IRExpr *origin = one.bits && other.bits ? choose(out, condition, one.origin, other.origin)
                    : one.bits             ? one.origin
                    : other.bits           ? other.origin
                                           : NULL;
   if (deciding.bits)
      origin = origin ? choose(out, has_any(out, deciding.bits), deciding.origin, origin)
                      : deciding.origin;
   return (Unset){unset_choice_of(out, term_for(translation, condition),
                                  term_for(translation, if_true), term_for(translation, if_false)),
                  origin};
}

/* The address is set by now, unless it stands for the number of a bit. */
static Unset unset_load(Translation *translation, IRExpr *address, IRType type) {
   IRSB *out = translation->out;
   Unset loaded = load_unset(translation, address, type, NULL),
         index = unset_in(translation, address);
   if (!index.bits)
      return loaded;
   return (Unset){either(out, loaded.bits, all_if_any(out, index.bits, type)),
                  merged(out, index, loaded).origin};
}

static Unset unset_expression(Translation *translation, IRExpr *expression) {
   switch (expression->tag) {
   case Iex_Get:
      return unset_in_register(translation->out, expression->Iex.Get.offset,
                               expression->Iex.Get.ty);
   case Iex_GetI:
      return unset_in_x87_register(translation->out, expression);
   case Iex_Load:
      return unset_load(translation, expression->Iex.Load.addr, expression->Iex.Load.ty);
   case Iex_Unop:
      return unset_operation(translation, expression->Iex.Unop.op, NULL,
                             (IRExpr *[]){expression->Iex.Unop.arg, NULL});
   case Iex_Binop:
      return unset_operation(
         translation, expression->Iex.Binop.op, NULL,
         (IRExpr *[]){expression->Iex.Binop.arg1, expression->Iex.Binop.arg2, NULL});
   case Iex_Triop: {
      const IRTriop *op = expression->Iex.Triop.details;
      return unset_operation(translation, op->op, NULL,
                             (IRExpr *[]){op->arg1, op->arg2, op->arg3, NULL});
   }
   case Iex_Qop: {
      const IRQop *op = expression->Iex.Qop.details;
      return unset_operation(translation, op->op, NULL,
                             (IRExpr *[]){op->arg1, op->arg2, op->arg3, op->arg4, NULL});
   }
   case Iex_ITE:
      return unset_choice(translation, expression->Iex.ITE.cond, expression->Iex.ITE.iftrue,
                          expression->Iex.ITE.iffalse);
   case Iex_CCall:
      /* Each marker of ours stands for its first argument. */
      return is_of_vex(expression->Iex.CCall.cee)
                ? unset_operation(translation, Iop_INVALID, expression, expression->Iex.CCall.args)
                : unset_in(translation, expression->Iex.CCall.args[0]);
   default:
      return unset_in(translation, expression);
   }
}

static void follow_store(Translation *translation, IRExpr *address, const IRExpr *value,
                         IRExpr *guard) {
   store_unset(translation, address, type_of(translation->out, value), unset_in(translation, value),
               guard);
}

/* On amd64 a guarded load never widens what it loads. */
static void follow_guarded_load(Translation *translation, const IRLoadG *load) {
   IRSB *out = translation->out;
   Unset loaded = load_unset(translation, load->addr, type_loaded_by(load), load->guard);
   Unset otherwise = unset_in(translation, load->alt);
   if (otherwise.bits)
      loaded = (Unset){choose(out, load->guard, loaded.bits, otherwise.bits),
                       choose(out, load->guard, loaded.origin, otherwise.origin)};
   translation->unset[load->dst] = loaded;
}

static void follow_swap(Translation *translation, const IRCAS *swap) {
   IRSB *out = translation->out;
   IRType type = type_of(out, swap->dataLo);
   IRExpr *succeeded = has_swapped(out, swap);
   translation->unset[swap->oldLo] = load_unset(translation, swap->addr, type, NULL);
   follow_store(translation, swap->addr, swap->dataLo, succeeded);
   if (!swap->dataHi)
      return;
   IRExpr *high = plus(out, swap->addr, sizeofIRType(type));
   translation->unset[swap->oldHi] = load_unset(translation, high, type, NULL);
   follow_store(translation, high, swap->dataHi, succeeded);
}

void add_care_after(Translation *translation, const IRStmt *statement) {
   IRSB *out = translation->out;
   switch (statement->tag) {
   case Ist_WrTmp:
      /* The stack and frame pointers, and the places that count from them, are always set. */
      if (!translation->temps[statement->Ist.WrTmp.tmp].is_trusted)
         translation->unset[statement->Ist.WrTmp.tmp] =
            unset_expression(translation, statement->Ist.WrTmp.data);
      break;
   case Ist_Put:
      put_unset_in_register(out, statement->Ist.Put.offset, type_of(out, statement->Ist.Put.data),
                            unset_in(translation, statement->Ist.Put.data));
      break;
   case Ist_PutI:
      put_unset_in_x87_register(out, statement->Ist.PutI.details,
                                unset_in(translation, statement->Ist.PutI.details->data));
      break;
   case Ist_Store:
      follow_store(translation, statement->Ist.Store.addr, statement->Ist.Store.data, NULL);
      break;
   case Ist_StoreG: {
      const IRStoreG *store = statement->Ist.StoreG.details;
      follow_store(translation, store->addr, store->data, store->guard);
      break;
   }
   case Ist_LoadG:
      follow_guarded_load(translation, statement->Ist.LoadG.details);
      break;
   case Ist_CAS:
      follow_swap(translation, statement->Ist.CAS.details);
      break;
   case Ist_Dirty:
      if (is_helper_of_vex(statement->Ist.Dirty.details))
         follow_helper(translation, statement->Ist.Dirty.details);
      break;
   default:
      break;
   }
}

void end_careful_block(Translation *translation) {
   check_address(translation, translation->out->next, 1, NULL);
}
