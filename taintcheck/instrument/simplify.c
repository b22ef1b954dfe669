/* Optimises a block of IR in one pass. It copies the statements into a new block, and gives every
   assignment a new temporary, so that a loop's body can be copied more than once. */
#include "instrument/simplify.h"

#include "amd64/registers.h"
#include "instrument/builder.h"
#include "instrument/folding.h"

#include "pub_tool_options.h"

enum { STATE_WORDS = sizeof(VexGuestAMD64State) / 8, WIDEST_REGISTER = 32 };

/* The known value of the register that starts at one 8-byte word of the guest state. */
typedef struct {
   IRExpr *atom;
   IRType type;
} Held;

static IRSB *out;
static Specialiser specialiser;
static IRExpr **atom_for_temp;
static IRTemp old_temp_count;
static struct { Held words[STATE_WORDS]; } held;
static struct {
   IRExpr *atom;
   Int offset;
} latest_read;
static Bool has_given_up;

static IRExpr *atom_for(IRExpr *expression);

static IRExpr **atoms_for(IRExpr **expressions) { /* NOLINT(misc-no-recursion) */
   IRExpr **atoms = shallowCopyIRExprVec(expressions);
   for (IRExpr **atom = atoms; *atom; atom++)
      if (!is_IRExpr_VECRET_or_GSPTR(*atom))
         *atom = atom_for(*atom);
   return atoms;
}

static IRExpr *read_register(IRExpr *get) {
   Int offset = get->Iex.Get.offset;
   Held *word = offset % 8 == 0 && offset / 8 < STATE_WORDS ? &held.words[offset / 8] : NULL;
   if (word && word->atom && word->type == get->Iex.Get.ty)
      return word->atom;
   /* `pxor %xmm0, %xmm0` must be seen to have one value twice, whatever width was written last. */
   if (latest_read.atom && latest_read.offset == offset &&
       type_of(out, latest_read.atom) == get->Iex.Get.ty)
      return latest_read.atom;
   IRExpr *atom = assign(out, get->Iex.Get.ty, get);
   latest_read = (typeof(latest_read)){atom, offset};
   if (word && !word->atom)
      *word = (Held){atom, get->Iex.Get.ty};
   return atom;
}

static void forget_registers(Int offset, Int size) {
   latest_read.atom = NULL;
   Int first = offset / 8, end = VG_MIN((offset + size + 7) / 8, STATE_WORDS);
   for (Int word = VG_MAX(first - WIDEST_REGISTER / 8 + 1, 0); word < end; word++) {
      Held *old = &held.words[word];
      Int words = old->type == Ity_V256 ? 4 : old->type == Ity_V128 ? 2 : 1;
      if (word + words > first)
         old->atom = NULL;
   }
}

static void write_register(Int offset, IRExpr *atom) {
   IRType type = type_of(out, atom);
   forget_registers(offset, sizeofIRType(type));
   if (offset % 8 == 0 && offset / 8 < STATE_WORDS)
      held.words[offset / 8] = (Held){atom, type};
   add_statement_to(out, IRStmt_Put(offset, atom));
}

static IRExpr *unary_atom(IROp op, IRExpr *operand) {
   IRExpr *folded = folded_unary(op, result_type(op), operand);
   return folded ? folded : unary(out, op, operand);
}

static IRExpr *binary_atom(IROp op, IRExpr *left, IRExpr *right) {
   IRExpr *folded = folded_binary(op, result_type(op), left, right);
   Bool swaps = op == Iop_Add64 && left->tag == Iex_Const;
   return folded ? folded : binary(out, op, swaps ? right : left, swaps ? left : right);
}

/* NOLINTBEGIN(misc-no-recursion) */
static IRExpr *chosen_atom(const IRExpr *choice) {
   IRExpr *condition = atom_for(choice->Iex.ITE.cond);
   IRExpr *if_true = atom_for(choice->Iex.ITE.iftrue),
          *if_false = atom_for(choice->Iex.ITE.iffalse);
   if (condition->tag == Iex_Const)
      return number_in(condition) ? if_true : if_false;
   return choose(out, condition, if_true, if_false);
}

static IRExpr *result_of_call(const IRExpr *call) {
   IRExpr **arguments = atoms_for(call->Iex.CCall.args);
   IRExpr *inlined = specialiser(call->Iex.CCall.cee->name, arguments, out->stmts, out->stmts_used);
   return inlined ? atom_for(inlined)
                  : assign(out, call->Iex.CCall.retty,
                           IRExpr_CCall(call->Iex.CCall.cee, call->Iex.CCall.retty, arguments));
}

static IRExpr *atom_for_many(const IRExpr *expression) {
   if (expression->tag == Iex_Triop) {
      const IRTriop *op = expression->Iex.Triop.details;
      IRExpr **atoms = atoms_for((IRExpr *[]){op->arg1, op->arg2, op->arg3, NULL});
      return assign(out, result_type(op->op), IRExpr_Triop(op->op, atoms[0], atoms[1], atoms[2]));
   }
   const IRQop *op = expression->Iex.Qop.details;
   IRExpr **atoms = atoms_for((IRExpr *[]){op->arg1, op->arg2, op->arg3, op->arg4, NULL});
   return assign(out, result_type(op->op),
                 IRExpr_Qop(op->op, atoms[0], atoms[1], atoms[2], atoms[3]));
}

static IRExpr *atom_for(IRExpr *expression) {
   switch (expression->tag) {
   case Iex_Const:
      return expression;
   case Iex_RdTmp:
      return expression->Iex.RdTmp.tmp < old_temp_count ? atom_for_temp[expression->Iex.RdTmp.tmp]
                                                        : expression;
   case Iex_Get:
      return read_register(expression);
   case Iex_Load:
      return load(out, expression->Iex.Load.ty, atom_for(expression->Iex.Load.addr));
   case Iex_Unop:
      return unary_atom(expression->Iex.Unop.op, atom_for(expression->Iex.Unop.arg));
   case Iex_Binop: {
      IRExpr *left = atom_for(expression->Iex.Binop.arg1);
      return binary_atom(expression->Iex.Binop.op, left, atom_for(expression->Iex.Binop.arg2));
   }
   case Iex_Triop:
   case Iex_Qop:
      return atom_for_many(expression);
   case Iex_ITE:
      return chosen_atom(expression);
   case Iex_CCall:
      return result_of_call(expression);
   default:
      has_given_up = True;
      return assign(out, typeOfIRExpr(out->tyenv, expression), expression);
   }
}
/* NOLINTEND(misc-no-recursion) */

static IRTemp renamed(IRTemp old) {
   if (old == IRTemp_INVALID)
      return old;
   IRTemp temp = newIRTemp(out->tyenv, out->tyenv->types[old]);
   atom_for_temp[old] = IRExpr_RdTmp(temp);
   return temp;
}

static void add_call(const IRDirty *old) {
   IRDirty *call = emptyIRDirty();
   __builtin_memcpy(call, old, sizeof *call);
   call->guard = atom_for(old->guard);
   call->args = atoms_for(old->args);
   call->mAddr = old->mFx == Ifx_None ? NULL : atom_for(old->mAddr);
   call->tmp = renamed(old->tmp);
   add_statement_to(out, IRStmt_Dirty(call));
   for (Int index = 0; index < call->nFxState; index++)
      if (call->fxState[index].fx != Ifx_Read)
         forget_registers(call->fxState[index].offset,
                          call->fxState[index].size +
                             call->fxState[index].nRepeats * call->fxState[index].repeatLen);
}

static void add_swap(const IRCAS *old) {
   IRExpr **atoms = atoms_for((IRExpr *[]){old->addr, old->expdLo, old->dataLo, NULL});
   has_given_up |= old->dataHi != NULL;
   add_statement_to(out, IRStmt_CAS(mkIRCAS(IRTemp_INVALID, renamed(old->oldLo), old->end, atoms[0],
                                            NULL, atoms[1], NULL, atoms[2])));
}

static void add_exit(const IRStmt *old) {
   IRExpr *guard = atom_for(old->Ist.Exit.guard);
   if (guard->tag != Iex_Const || number_in(guard))
      add_statement_to(
         out, IRStmt_Exit(guard, old->Ist.Exit.jk, old->Ist.Exit.dst, old->Ist.Exit.offsIP));
}

static void add_simplified(IRStmt *old) {
   switch (old->tag) {
   case Ist_NoOp:
   case Ist_AbiHint:
      break;
   case Ist_IMark:
   case Ist_MBE:
      add_statement_to(out, old);
      break;
   case Ist_WrTmp:
      atom_for_temp[old->Ist.WrTmp.tmp] = atom_for(old->Ist.WrTmp.data);
      break;
   case Ist_Put:
      write_register(old->Ist.Put.offset, atom_for(old->Ist.Put.data));
      break;
   case Ist_Store: {
      IRExpr *address = atom_for(old->Ist.Store.addr);
      add_statement_to(out, IRStmt_Store(Iend_LE, address, atom_for(old->Ist.Store.data)));
      break;
   }
   case Ist_Dirty:
      add_call(old->Ist.Dirty.details);
      break;
   case Ist_CAS:
      add_swap(old->Ist.CAS.details);
      break;
   case Ist_Exit:
      add_exit(old);
      break;
   default:
      has_given_up = True;
   }
}

/* Adds one copy of the block's statements. Returns how many instructions that is. */
static UInt add_round(const IRSB *block) {
   UInt instructions = 0;
   for (Int index = 0; index < block->stmts_used && !has_given_up; index++) {
      instructions += block->stmts[index]->tag == Ist_IMark;
      add_simplified(block->stmts[index]);
   }
   if (has_given_up)
      return 0;
   out->next = atom_for(block->next);
   /* A last write to RIP is dropped, since the jump sets RIP itself. */
   const IRStmt *last = out->stmts_used ? out->stmts[out->stmts_used - 1] : NULL;
   out->stmts_used -= last && last->tag == Ist_Put && last->Ist.Put.offset == REGISTER(RIP);
   return instructions;
}

/* If the block ends by jumping back to its own start, makes it fall through instead, so that
   another copy can follow. */
static Bool runs_on_at(Addr start) {
   if (out->jumpkind != Ijk_Boring || !is_word_constant(out->next))
      return False;
   const IRStmt *last = out->stmts[out->stmts_used - 1];
   if ((Addr)value_of(out->next) != start) {
      if (last->tag != Ist_Exit || last->Ist.Exit.jk != Ijk_Boring ||
          last->Ist.Exit.dst->Ico.U64 != start)
         return False;
      out->stmts_used--;
      IRExpr *leaves = unary_atom(Iop_Not1, last->Ist.Exit.guard);
      add_statement_to(out, IRStmt_Exit(leaves, Ijk_Boring, out->next->Iex.Const.con, out->offsIP));
   }
   write_register(REGISTER(RIP), word(start));
   return True;
}

IRSB *simplify(IRSB *block, Addr address, Bool may_unroll, Specialiser specialise) {
   enum { MOST_ROUNDS = 4, MOST_INSTRUCTIONS = 28, MOST_STATEMENTS = 400 };
   out = block_like(block, 2 * block->stmts_used);
   specialiser = specialise;
   old_temp_count = block->tyenv->types_used;
   atom_for_temp = LibVEX_Alloc((old_temp_count + 1) * sizeof(IRExpr *));
   held = (typeof(held)){0};
   latest_read.atom = NULL;
   has_given_up = False;

   UInt instructions = add_round(block);
   UInt rounds =
      instructions && may_unroll && VG_(clo_vex_control).iropt_unroll_thresh
         ? VG_MIN(MOST_INSTRUCTIONS / instructions, MOST_STATEMENTS / (UInt)out->stmts_used)
         : 1;
   for (UInt round = 1; round < rounds && round < MOST_ROUNDS && runs_on_at(address); round++)
      add_round(block);
   return has_given_up ? NULL : out;
}
