/* Which rule gives the unset bits of each of VEX's operators. */
#pragma once

#include "libvex_ir.h"

typedef enum {
   /* The rule of an operator with no row: one unset bit makes the whole result unset. */
   RULE_ALL,
   RULE_SAME,   /* a complement, a negation of a float, or a change of type that keeps the bits */
   RULE_MOVE,   /* moves bits about, so the same operator moves the unset ones */
   RULE_SHIFT,  /* the same, by a number that must be set */
   RULE_SELECT, /* the same, by a number for each lane */
   RULE_AND,
   RULE_OR,
   RULE_XOR,
   RULE_SUM,
   RULE_DIFFERENCE,
   RULE_PRODUCT,
   RULE_LONG_PRODUCT,
   RULE_LANE_PRODUCT,
   RULE_EQUALITY,
   RULE_ORDER,   /* a comparison */
   RULE_RISING,  /* never falls as an operand rises: a minimum, an average, a saturating sum */
   RULE_FALLING, /* the same, but it falls with the second operand */
   RULE_LANES,   /* one unset bit makes its lane unset */
   RULE_LOW_LANE,
   RULE_PACK,
   RULE_LEADING_ZEROS,
   RULE_TRAILING_ZEROS,
   RULE_FLOAT_ORDER,
   RULE_ABSOLUTE,
   RULE_FROM_HALF_FLOATS,
   RULE_TO_HALF_FLOATS,
   RULE_SET, /* whether a compare-and-swap has worked: the code only tries it again */
} UnsetRule;

typedef struct {
   UChar rule;
   UChar lane; /* in bytes; for a scalar, its size */
   Bool is_signed;
} UnsetOp;

UnsetOp unset_op_for(IROp op);
