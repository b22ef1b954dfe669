/* Tracks the excess of each x87 value: the part that Valgrind has rounded away. Rounding alone
   earns no note, only a changed result does. `x > LDBL_MAX` loads a constant that no double can
   hold, and still has the right result. */
#include "instrument/long_doubles.h"

#include "amd64/extended.h"
#include "amd64/instruction.h"
#include "amd64/opcodes.h"
#include "amd64/registers.h"
#include "instrument/builder.h"
#include "report/output.h"

#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"

/* The registers' excesses lie in the shadow of the guest state, where their marks would. */
enum { EXCESSES = sizeof(VexGuestAMD64State), X87_REGISTERS = 8, EXTENDED_SIZE = 10 };

/* Generated code tests this at run time, so that a translation, even a cached one, is valid with or
   without -q, and before or after the note. */
static Bool is_watching;

void long_doubles_init(void) { is_watching = VG_(clo_verbosity) > 0; }

static void note_loss(Addr ip) {
   is_watching = False;
   print_note(False,
              "Valgrind gives long double only the precision of double, and that has changed "
              "a value.\nThe program may compute or print other numbers than it does "
              "natively. This is no error of the program's.");
   /* The XML format allows a stack only inside an error. */
   if (VG_(clo_xml) || VG_(clo_verbosity) == 0)
      return;
   ThreadId tid = VG_(get_running_tid)();
   VG_(pp_ExeContext)(VG_(record_ExeContext)(tid, (Word)(ip - VG_(get_IP)(tid))));
}

typedef struct {
   IRSB *out;
   IRExpr **excesses; /* by temporary; NULL where there can be none */
   Addr ip;
} Watch;

static X87Operation operation_for(IROp op) {
   static const struct {
      IROp op;
      X87Operation operation;
   } pairs[] = {
      {Iop_AddF64, X87_ADD},
      {Iop_SubF64, X87_SUBTRACT},
      {Iop_MulF64, X87_MULTIPLY},
      {Iop_DivF64, X87_DIVIDE},
      {Iop_PRemF64, X87_REMAINDER},
      {Iop_PRem1F64, X87_NEAREST_REMAINDER},
      {Iop_ScaleF64, X87_SCALE},
      {Iop_AtanF64, X87_ARCTANGENT},
      {Iop_Yl2xF64, X87_LOGARITHM},
      {Iop_Yl2xp1F64, X87_LOGARITHM_OF_SUCCESSOR},
      {Iop_NegF64, X87_NEGATE},
      {Iop_AbsF64, X87_ABSOLUTE},
      {Iop_SqrtF64, X87_ROOT},
      {Iop_SinF64, X87_SINE},
      {Iop_CosF64, X87_COSINE},
      {Iop_TanF64, X87_TANGENT},
      {Iop_2xm1F64, X87_POWER_LESS_ONE},
      {Iop_RoundF64toInt, X87_ROUND},
      {Iop_I64StoF64, X87_FROM_INTEGER},
      {Iop_CmpF64, X87_COMPARE},
      {Iop_F64toI32S, X87_TO_INTEGER},
      {Iop_F64toI64S, X87_TO_INTEGER},
      {Iop_F64toF32, X87_TO_FLOAT},
   };
   for (UInt index = 0; index < sizeof pairs / sizeof *pairs; index++)
      if (pairs[index].op == op)
         return pairs[index].operation;
   return X87_NONE;
}

static IRExpr *excess_of(const Watch *watch, const IRExpr *atom) {
   if (atom->tag == Iex_RdTmp)
      return watch->excesses[atom->Iex.RdTmp.tmp];
   const IRConst *constant = atom->Iex.Const.con;
   Excess excess = constant->tag == Ico_F64i ? excess_of_constant(constant->Ico.F64i) : NO_EXCESS;
   return excess == NO_EXCESS ? NULL : word(excess);
}

static IRExpr *excess_or_none(const Watch *watch, const IRExpr *atom) {
   return or_zero(excess_of(watch, atom), Ity_I64);
}

static IRExpr *bits_of(IRSB *out, IRExpr *number) {
   return type_of(out, number) == Ity_F64 ? unary(out, Iop_ReinterpF64asI64, number) : number;
}

/* Once `is_watching` is false, the call is skipped and its result is garbage. */
static IRExpr *call_if_watching(IRSB *out, void *function, IRExpr **arguments) {
   IRTemp result = newIRTemp(out->tyenv, Ity_I64);
   IRDirty *call = unsafeIRDirty_1_N(result, 0, "taintcheck_x87", function, arguments);
   call->guard = binary(out, Iop_CmpNE8, load(out, Ity_I8, word((Addr)&is_watching)), byte(0));
   add_statement_to(out, IRStmt_Dirty(call));
   return IRExpr_RdTmp(result);
}

static void note_if_changed(Watch *watch, IRExpr *request, IRExpr *left, IRExpr *right) {
   IRSB *out = watch->out;
   if (!excess_of(watch, left) && !excess_of(watch, right))
      return;
   IRExpr *is_changed =
      call_if_watching(out, is_changed_by_excess,
                       mkIRExprVec_5(request, bits_of(out, left), excess_or_none(watch, left),
                                     bits_of(out, right), excess_or_none(watch, right)));
   call_aside(out, binary(out, Iop_CmpEQ64, is_changed, word(True)), note_loss, word(watch->ip),
              word(0), 0);
}

/* SSE's instructions use some of the same operators, and are meant to round to a double. */
static Bool is_x87_instruction(Addr ip) {
   UInt opcode = instruction_at(ip).opcode;
   return opcode >= OP_FIRST_X87 && opcode <= OP_LAST_X87;
}

/* `operands` ends with NULL. The first is the rounding mode, if it is an integer of 32 bits. */
static IRExpr *excess_of_operator(Watch *watch, IRTemp result, IROp op, IRExpr **operands) {
   IRSB *out = watch->out;
   if (op == Iop_ReinterpF64asI64 || op == Iop_ReinterpI64asF64)
      return excess_of(watch, operands[0]);
   X87Operation operation = operation_for(op);
   if (operation == X87_NONE || !is_x87_instruction(watch->ip))
      return NULL;
   IRExpr *request = word(operation);
   if (operands[1] && type_of(out, operands[0]) == Ity_I32) {
      IRExpr *mode = unary(out, Iop_32Uto64, *operands++);
      request = plus(out, binary(out, Iop_Mul64, mode, word(X87_MODE_UNIT)), operation);
   }
   IRExpr *left = operands[0], *right = operands[1] ? operands[1] : word(0);
   if (operation >= X87_FIRST_VISIBLE) {
      note_if_changed(watch, request, left, right);
      return NULL;
   }
   return call_if_watching(out, excess_of_result,
                           mkIRExprVec_6(request, bits_of(out, left), excess_or_none(watch, left),
                                         bits_of(out, right), excess_or_none(watch, right),
                                         bits_of(out, IRExpr_RdTmp(result))));
}

static Bool holds_x87_values(const IRRegArray *array) { return array->base == REGISTER(FPREG); }

static IRRegArray *excess_registers(void) {
   return mkIRRegArray(EXCESSES + REGISTER(FPREG), Ity_I64, X87_REGISTERS);
}

static IRExpr *excess_of_expression(Watch *watch, IRTemp result, IRExpr *value) {
   switch (value->tag) {
   case Iex_Const:
   case Iex_RdTmp:
      return excess_of(watch, value);
   case Iex_GetI:
      if (!holds_x87_values(value->Iex.GetI.descr))
         return NULL;
      return assign(watch->out, Ity_I64,
                    IRExpr_GetI(excess_registers(), value->Iex.GetI.ix, value->Iex.GetI.bias));
   case Iex_ITE:
      if (type_of(watch->out, value) != Ity_F64)
         return NULL;
      return choose(watch->out, value->Iex.ITE.cond, excess_or_none(watch, value->Iex.ITE.iftrue),
                    excess_or_none(watch, value->Iex.ITE.iffalse));
   case Iex_Unop:
      return excess_of_operator(watch, result, value->Iex.Unop.op,
                                (IRExpr *[]){value->Iex.Unop.arg, NULL});
   case Iex_Binop:
      return excess_of_operator(watch, result, value->Iex.Binop.op,
                                (IRExpr *[]){value->Iex.Binop.arg1, value->Iex.Binop.arg2, NULL});
   case Iex_Triop: {
      const IRTriop *op = value->Iex.Triop.details;
      return excess_of_operator(watch, result, op->op,
                                (IRExpr *[]){op->arg1, op->arg2, op->arg3, NULL});
   }
   default:
      return NULL;
   }
}

/* Whether the helper overwrites all x87 registers, as for `frstor` and `fxrstor`. */
static Bool replaces_x87_values(const IRDirty *call) {
   for (Int index = 0; index < call->nFxState; index++)
      if (call->fxState[index].fx != Ifx_Read && call->fxState[index].offset == REGISTER(FPREG))
         return True;
   return False;
}

/* VEX calls a helper for each load or store of ten bytes. */
static void watch_helper(Watch *watch, const IRDirty *call) {
   if (replaces_x87_values(call))
      for (Int index = 0; index < X87_REGISTERS; index++)
         add_statement_to(watch->out,
                          IRStmt_Put(EXCESSES + REGISTER(FPREG[0]) + 8 * index, word(NO_EXCESS)));
   else if (call->mSize == EXTENDED_SIZE && call->mFx == Ifx_Read)
      watch->excesses[call->tmp] = call_if_watching(
         watch->out, excess_of_load, mkIRExprVec_2(call->mAddr, IRExpr_RdTmp(call->tmp)));
   else if (call->mSize == EXTENDED_SIZE && call->mFx == Ifx_Write)
      note_if_changed(watch, word(X87_TO_EXTENDED), call->args[1], word(0));
}

static void watch_statement(Watch *watch, const IRStmt *statement) {
   if (statement->tag == Ist_IMark) {
      watch->ip = statement->Ist.IMark.addr;
   } else if (statement->tag == Ist_WrTmp) {
      IRTemp result = statement->Ist.WrTmp.tmp;
      watch->excesses[result] = excess_of_expression(watch, result, statement->Ist.WrTmp.data);
   } else if (statement->tag == Ist_PutI && holds_x87_values(statement->Ist.PutI.details->descr)) {
      const IRPutI *put = statement->Ist.PutI.details;
      add_statement_to(watch->out, IRStmt_PutI(mkIRPutI(excess_registers(), put->ix, put->bias,
                                                        excess_or_none(watch, put->data))));
   } else if (statement->tag == Ist_Store) {
      note_if_changed(watch, word(X87_TO_DOUBLE), statement->Ist.Store.data, word(0));
   } else if (statement->tag == Ist_Dirty) {
      watch_helper(watch, statement->Ist.Dirty.details);
   }
}

/* On amd64, VEX uses GetI and PutI only for the x87's registers. */
static Bool uses_x87_registers(const IRSB *block) {
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag == Ist_WrTmp   ? statement->Ist.WrTmp.data->tag == Iex_GetI
          : statement->tag == Ist_Dirty ? replaces_x87_values(statement->Ist.Dirty.details)
                                        : statement->tag == Ist_PutI)
         return True;
   }
   return False;
}

IRSB *watch_long_doubles(IRSB *block) {
   if (!uses_x87_registers(block))
      return block;
   SizeT size = block->tyenv->types_used * sizeof(IRExpr *);
   Watch watch = {.out = block_like(block, 2 * block->stmts_used),
                  .excesses = VG_(memset)(LibVEX_Alloc(size), 0, size)};
   for (Int index = 0; index < block->stmts_used; index++) {
      add_statement_to(watch.out, block->stmts[index]);
      watch_statement(&watch, block->stmts[index]);
   }
   return watch.out;
}
