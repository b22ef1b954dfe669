/* What the quick version of a block does about unset bytes; see instrument/quick.h. The
   instrumenter asks for each step with an AbiHint, which is the cheapest statement to make: its
   base and length are the memory, and its last operand is the step. */
#pragma once

#include "backend/operation.h"

#include "libvex_ir.h"

typedef enum {
   /* At the block's start. The base is the RegisterParts that it reads. Those that it overwrites
      follow in a step of their own, which comes first. */
   STEP_OVERWRITES,
   STEP_ENTER,
   STEP_TEST, /* goes to the careful version of this instruction if any byte is unset */
   STEP_MAKE_SET,
   STEP_MAKE_FRESH, /* the length is a multiple of 8 */
} ValidityStep;

static inline IRStmt *validity_step(ValidityStep step, IRExpr *base, Int size) {
   return IRStmt_AbiHint(base, size, IRExpr_Const(IRConst_U64(step)));
}

/* The rest is for the back end. */

/* What one DO_TEST_SET looks at. Its `code` is the index here. */
typedef struct {
   Int displacement;
   UInt size;
} Piece;
enum { MOST_PIECES = 8, MOST_TESTS = 512 };
typedef struct {
   UInt count;
   Piece pieces[MOST_PIECES];
} TestPieces;
extern TestPieces test_pieces[MOST_TESTS];

void begin_validity_steps(void);
void note_exit_from_quick_block(void);
/* Call where a helper may have made memory unset. */
void forget_set_memory(void);

/* `ip` is that of the instruction. */
void select_validity_step(const IRStmt *hint, Value base, Addr ip);

/* Gives the operation the place of `address` in the validity shadow. */
Operation *add_validity_access(OperationKind kind, UInt size, Value address);
