/* Builds flat IR. Every expression passed in or returned is an atom. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

static inline IRExpr *word(ULong value) { return IRExpr_Const(IRConst_U64(value)); }
static inline IRExpr *byte(UChar value) { return IRExpr_Const(IRConst_U8(value)); }
/* The value of the 64-bit register at that offset in the guest state. */
static inline IRExpr *guest_word(Int offset) { return IRExpr_Get(offset, Ity_I64); }

static inline Bool is_word_constant(const IRExpr *expression) {
   return expression->tag == Iex_Const && expression->Iex.Const.con->tag == Ico_U64;
}
static inline Long value_of(const IRExpr *constant) { return constant->Iex.Const.con->Ico.U64; }

static inline IRType type_of(const IRSB *block, const IRExpr *expression) {
   return expression->tag == Iex_RdTmp ? block->tyenv->types[expression->Iex.RdTmp.tmp]
                                       : typeOfIRExpr(block->tyenv, expression);
}

IRType result_type(IROp op);

/* An empty block with room for so many statements. It shares the temporaries of `model`, and ends
   as that does. */
IRSB *block_like(const IRSB *model, Int room);

static inline void add_statement_to(IRSB *block, IRStmt *statement) {
   if (LIKELY(block->stmts_used < block->stmts_size))
      block->stmts[block->stmts_used++] = statement;
   else
      addStmtToIRSB(block, statement);
}

IRExpr *assign(IRSB *block, IRType type, IRExpr *expression);
IRExpr *unary(IRSB *block, IROp op, IRExpr *operand);
IRExpr *binary(IRSB *block, IROp op, IRExpr *left, IRExpr *right);
IRExpr *choose(IRSB *block, IRExpr *condition, IRExpr *if_true, IRExpr *if_false);
IRExpr *plus(IRSB *block, IRExpr *value, Long constant);
IRExpr *load(IRSB *block, IRType type, IRExpr *address);
IRExpr *zero_of(IRType type);

/* A mark that is known to be zero is NULL, and costs no IR. This makes it an expression. */
static inline IRExpr *or_zero(IRExpr *mark, IRType type) { return mark ? mark : zero_of(type); }

/* The two words of a mark's entry in the table; see marks/table.h. */
typedef struct {
   IRExpr *low, *high;
} LoadedExtent;
LoadedExtent load_extent(IRSB *block, IRExpr *mark);

/* A word that is negative unless the `size` bytes at `address` lie in the mark's extent. */
IRExpr *extent_margins(IRSB *block, IRExpr *address, IRExpr *mark, SizeT size);

static inline Int size_of(const IRSB *block, const IRExpr *value) {
   return sizeofIRType(type_of(block, value));
}

/* Whether a helper is VEX's, and so carries out an instruction of the program's. */
Bool is_of_vex(const IRCallee *helper);
static inline Bool is_helper_of_vex(const IRDirty *call) { return is_of_vex(call->cee); }

/* Any helper of ours may change the shadow, the mark table or a variable that generated code reads.
   Unless it says so, VEX may move an earlier load to after the call. */
void declare_writes_to_memory(IRDirty *call);

/* Calls `function(first, second, constant)` if `guard` holds, or always if that is NULL. The
   function must leave the guest state alone. The call is cheap where it is not taken. */
void call_aside(IRSB *block, IRExpr *guard, void *function, IRExpr *first, IRExpr *second,
                UWord constant);

/* The same for a function of up to six words. */
void call_aside_with(IRSB *block, IRExpr *guard, void *function, IRExpr **arguments);

/* For our own back end: calls access_check unless the access lies in the mark's extent. */
void check_inline(IRSB *block, IRExpr *address, IRExpr *mark, UWord shape);

/* A call that only carries its arguments to a later pass, which knows it by the address of its name
   and takes it out. */
IRStmt *marker_call(const HChar *name, IRExpr **arguments);

/* The same as call_aside_with, for a helper of one of the kinds in backend/backend.h. `shadow_word`
   is the address of the word that it may change, or NULL. */
void call_for_marks(IRSB *block, const HChar *kind, IRExpr *guard, void *function,
                    IRExpr **arguments, IRExpr *shadow_word);
