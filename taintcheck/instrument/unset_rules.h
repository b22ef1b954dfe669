/* Works out which bits of an operation's result are unset. */
#pragma once

#include "instrument/unset_bits.h"

/* An operand, and its unset bits in the form that unset_bits.h describes; NULL if it is all set. */
typedef struct {
   IRExpr *value, *unset;
} Term;

/* `terms` has `count` operands, of which at least one has unset bits. NULL if the result is set. */
IRExpr *unset_result_of(IRSB *out, IROp op, const Term *terms, UInt count);

/* For `condition ? if_true : if_false`. */
IRExpr *unset_choice_of(IRSB *out, Term condition, Term if_true, Term if_false);

/* For a call of one of VEX's pure helpers. */
IRExpr *unset_call_of(IRSB *out, const IRExpr *call, const Term *terms, UInt count);
