/* Builds flat IR for the instrumenter: operations on new temporaries, bounds checks, and calls of
   the tool's helpers. */
#include "instrument/builder.h"

#include "backend/backend.h"
#include "check/access.h"
#include "marks/address_space.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"

IRType result_type(IROp op) {
   static UShort known[Iop_LAST - Iop_INVALID];
   if (UNLIKELY(!known[op - Iop_INVALID])) {
      IRType types[5];
      typeOfPrimop(op, &types[0], &types[1], &types[2], &types[3], &types[4]);
      known[op - Iop_INVALID] = types[0];
   }
   return known[op - Iop_INVALID];
}

IRSB *block_like(const IRSB *model, Int room) {
   enum { LEAST_ROOM = 8 }; /* VEX's check of the IR refuses a block with less */
   IRSB *block = LibVEX_Alloc(sizeof *block);
   *block = *model;
   block->stmts_used = 0;
   block->stmts_size = room + LEAST_ROOM;
   block->stmts = LibVEX_Alloc(block->stmts_size * sizeof(IRStmt *));
   return block;
}

IRExpr *assign(IRSB *block, IRType type, IRExpr *expression) {
   IRTemp temp = newIRTemp(block->tyenv, type);
   add_statement_to(block, IRStmt_WrTmp(temp, expression));
   return IRExpr_RdTmp(temp);
}

IRExpr *unary(IRSB *block, IROp op, IRExpr *operand) {
   return assign(block, result_type(op), IRExpr_Unop(op, operand));
}

IRExpr *binary(IRSB *block, IROp op, IRExpr *left, IRExpr *right) {
   return assign(block, result_type(op), IRExpr_Binop(op, left, right));
}

IRExpr *choose(IRSB *block, IRExpr *condition, IRExpr *if_true, IRExpr *if_false) {
   return assign(block, type_of(block, if_true), IRExpr_ITE(condition, if_true, if_false));
}

IRExpr *plus(IRSB *block, IRExpr *value, Long constant) {
   return constant ? assign(block, Ity_I64, IRExpr_Binop(Iop_Add64, value, word(constant))) : value;
}

IRExpr *load(IRSB *block, IRType type, IRExpr *address) {
   return assign(block, type, IRExpr_Load(Iend_LE, type, address));
}

IRExpr *zero_of(IRType type) {
   switch (type) {
   case Ity_I8:
      return byte(0);
   case Ity_I16:
      return IRExpr_Const(IRConst_U16(0));
   case Ity_I32:
      return IRExpr_Const(IRConst_U32(0));
   case Ity_V128:
      return IRExpr_Const(IRConst_V128(0));
   case Ity_V256:
      return IRExpr_Const(IRConst_V256(0));
   default:
      tl_assert(type == Ity_I64);
      return word(0);
   }
}

LoadedExtent load_extent(IRSB *block, IRExpr *mark) {
   IRExpr *entry = unary(block, Iop_32Uto64, unary(block, Iop_64to32, mark));
   IRExpr *low = load(block, Ity_I64, plus(block, entry, MARK_TABLE));
   return (LoadedExtent){low, load(block, Ity_I64, plus(block, entry, MARK_TABLE + 8))};
}

IRExpr *extent_margins(IRSB *block, IRExpr *address, IRExpr *mark, SizeT size) {
   LoadedExtent extent = load_extent(block, mark);
   IRExpr *first = binary(block, Iop_Add64, address, mark);
   IRExpr *below = binary(block, Iop_Sub64, first, extent.low);
   IRExpr *above = binary(block, Iop_Sub64, extent.high, plus(block, first, size));
   /* A dead entry's ends are reversed, and so far apart that both margins can wrap round. */
   IRExpr *length = binary(block, Iop_Sub64, extent.high, extent.low);
   return binary(block, Iop_Or64, binary(block, Iop_Or64, below, above), length);
}

Bool is_of_vex(const IRCallee *helper) {
   static const HChar prefix[] = "amd64g_";
   return helper->name[0] == prefix[0] &&
          VG_(strncmp)(helper->name, prefix, sizeof prefix - 1) == 0;
}

void declare_writes_to_memory(IRDirty *call) {
   /* VEX heeds only that there is an effect, and not where. */
   call->mFx = Ifx_Modify;
   call->mAddr = word(MARK_TABLE);
   call->mSize = sizeof(Addr);
}

static IRDirty *add_call(IRSB *block, const HChar *name, void *function, IRExpr **arguments) {
   IRDirty *call = unsafeIRDirty_0_N(0, name, function, arguments);
   declare_writes_to_memory(call);
   addStmtToIRSB(block, IRStmt_Dirty(call));
   return call;
}

void call_aside_with(IRSB *block, IRExpr *guard, void *function, IRExpr **arguments) {
   IRDirty *call = add_call(block, "taintcheck_aside", function, arguments);
   if (guard)
      call->guard = guard;
}

void call_aside(IRSB *block, IRExpr *guard, void *function, IRExpr *first, IRExpr *second,
                UWord constant) {
   call_aside_with(block, guard, function, mkIRExprVec_3(first, second, word(constant)));
}

void call_for_marks(IRSB *block, const HChar *kind, IRExpr *guard, void *function,
                    IRExpr **arguments, IRExpr *shadow_word) {
   IRDirty *call = add_call(block, kind, function, arguments);
   call->guard = guard;
   if (shadow_word)
      call->mAddr = shadow_word;
}

void check_inline(IRSB *block, IRExpr *address, IRExpr *mark, UWord shape) {
   add_call(block, inline_check_name, access_check, mkIRExprVec_3(address, mark, word(shape)))
      ->mSize = (Int)size_in_shape(shape);
}

static void never_called(void) { VG_(tool_panic)("a marker was left in the code"); }

IRStmt *marker_call(const HChar *name, IRExpr **arguments) {
   return IRStmt_Dirty(unsafeIRDirty_0_N(0, name, never_called, arguments));
}
