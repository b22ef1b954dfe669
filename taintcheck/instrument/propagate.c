/* Works out the mark of each operation's result. Marks add and subtract as their pointers do, so
   that `src + (dst - src)` has dst's. The sum of two marks is no area's mark, and gets the weaker
   check. An operation with no rule here gives no mark. */
#include "instrument/propagate.h"

#include "areas/parts.h"
#include "backend/backend.h"
#include "check/allowance.h"
#include "check/allowances/moved_pointers.h"
#include "marks/table.h"

/* A longer shift to the right extracts a page number or a hash; it does not scale a difference. */
#define LONGEST_RIGHT_SHIFT 12
#define LONGEST_SHIFT 31
/* Addresses have 47 bits. */
#define TAG_BITS 17
/* A pointer to a word has room for a tag in these, and one to a heap block in all below 16. */
#define LOW_TAG_BITS 3
#define BLOCK_ALIGNMENT 16

typedef enum {
   NO_RULE,
   MIRROR, /* the same operation on the marks */
   SUM,
   DIFFERENCE,
   COMPLEMENT,
   MASK,
   LANE_MASK,
   SHIFT,
   PRODUCT,
   DIVISION,
   RESIZE, /* passes a fragment on */
   HALF,
   JOIN,
} Rule;

Bool marks_must_survive;

static Rule rule_for(IROp op) {
   switch (op) {
   case Iop_Add64:
   case Iop_Or64:
   case Iop_Add64x2:
   case Iop_Add64x4:
   case Iop_OrV128:
   case Iop_OrV256:
      return SUM;
   case Iop_Sub64:
      return DIFFERENCE;
   case Iop_Not64:
   case Iop_Xor64:
      return COMPLEMENT;
   case Iop_And64:
      return MASK;
   case Iop_AndV128:
   case Iop_AndV256:
      return LANE_MASK;
   case Iop_Shl64:
   case Iop_Shr64:
   case Iop_Sar64:
   case Iop_ShlN64x2:
   case Iop_ShlN64x4:
   case Iop_ShrN64x2:
   case Iop_ShrN64x4:
      return SHIFT;
   case Iop_Mul64:
      return PRODUCT;
   case Iop_128to64:
      return DIVISION;
   case Iop_Sub64x2:
   case Iop_Sub64x4:
   case Iop_64UtoV128:
   case Iop_64HLtoV128:
   case Iop_SetV128lo64:
   case Iop_V128to64:
   case Iop_V128HIto64:
   case Iop_InterleaveHI64x2:
   case Iop_InterleaveLO64x2:
   case Iop_V128HLtoV256:
   case Iop_64x4toV256:
   case Iop_V256toV128_0:
   case Iop_V256toV128_1:
   case Iop_V256to64_0:
   case Iop_V256to64_1:
   case Iop_V256to64_2:
   case Iop_V256to64_3:
      return MIRROR;
   case Iop_8Uto16:
   case Iop_8Uto32:
   case Iop_8Uto64:
   case Iop_8Sto16:
   case Iop_8Sto32:
   case Iop_8Sto64:
   case Iop_16Uto32:
   case Iop_16Uto64:
   case Iop_16Sto32:
   case Iop_16Sto64:
   case Iop_32Uto64:
   case Iop_32Sto64:
   case Iop_64to16:
   case Iop_64to8:
   case Iop_32to16:
   case Iop_32to8:
   case Iop_16to8:
      return RESIZE;
   case Iop_64to32:
   case Iop_64HIto32:
      return HALF;
   case Iop_32HLto64:
      return JOIN;
   default:
      return NO_RULE;
   }
}

Bool op_propagates(IROp op) {
   Rule rule = rule_for(op);
   return rule != NO_RULE && rule != RESIZE && rule != HALF;
}

static IRExpr *combine(IRSB *out, IROp op, IRExpr *one, IRExpr *other) {
   return one && other ? binary(out, op, one, other) : one ? one : other;
}

static IRExpr *sign_mask(IRSB *out, IRExpr *value) {
   return binary(out, Iop_Sar64, value, byte(63));
}

static IRExpr *mark_or_zero(const Translation *translation, const IRExpr *atom) {
   return or_zero(mark_of(translation, atom), type_of(translation->out, atom));
}

static Bool is_small_integer(const Translation *translation, const IRExpr *atom) {
   const IRExpr *definition = temp_of(translation, atom)->definition;
   return atom->tag == Iex_Const || (definition && definition->tag == Iex_Unop &&
                                     rule_for(definition->Iex.Unop.op) == RESIZE);
}

static Mark last_difference;

/* One variable can have several marks, where sites had to guess which area they mean. The distance
   between two pointers into that variable must still have no mark. */
static void subtract_marks(Mark left, Mark right) {
   last_difference =
      cover_same_range(left, right) || are_of_one_whole(left, right) ? NO_MARK : left - right;
}

static IRExpr *difference(Translation *translation, IRExpr *left, IRExpr *right) {
   IRSB *out = translation->out;
   IRExpr *left_mark = mark_of(translation, left);
   IRExpr *right_mark = mark_of(translation, right);
   if (!left_mark)
      return right_mark ? binary(out, Iop_Sub64, word(0), right_mark) : NULL;
   if (is_small_integer(translation, right))
      return left_mark;
   /* What is left after most of a pointer is taken away is no pointer: it is `p % n`, or a
      distance whose other end has lost its mark. */
   IRExpr *is_remainder = binary(out, Iop_CmpLT64S, binary(out, Iop_Sub64, left, right), right);
   IRExpr *alone = choose(out, is_remainder, word(0), left_mark);
   if (!right_mark)
      return alone;
   IRExpr *has_no_right = binary(out, Iop_CmpEQ64, right_mark, word(0));
   IRExpr *other = choose(out, has_no_right, left_mark, right_mark);
   IRExpr *are_two = binary(out, Iop_CmpNE64, left_mark, other);
   call_for_marks(out, only_reads_marks_name, are_two, subtract_marks,
                  mkIRExprVec_2(left_mark, right_mark), NULL);
   return choose(out, are_two, load(out, Ity_I64, word((Addr)&last_difference)),
                 choose(out, has_no_right, alone, word(0)));
}

/* All ones unless `value` lies in the area with that mark. */
static IRExpr *is_outside(IRSB *out, IRExpr *value, IRExpr *mark) {
   IRExpr *signs = extent_margins(out, value, mark, 1);
   return sign_mask(out, choose(out, binary(out, Iop_CmpEQ64, mark, word(0)), word(~0ULL), signs));
}

/* The mark of `base + displacement`, or none if the displacement has led it out of its area. */
static IRExpr *displaced(IRSB *out, IRExpr *base, IRExpr *mark, IRExpr *displacement) {
   IRExpr *was_outside = is_outside(out, base, mark);
   IRExpr *ends_outside = is_outside(out, binary(out, Iop_Add64, base, displacement), mark);
   return binary(out, Iop_And64, mark,
                 binary(out, Iop_Or64, was_outside, unary(out, Iop_Not64, ends_outside)));
}

static IRExpr *is_zero(IRSB *out, IRExpr *value) {
   return binary(out, Iop_CmpEQ64, value, word(0));
}

/* Follows `a ^ ((a ^ b) & mask)`, a choice without a branch. Within one area `a ^ b` has no mark,
   so a lone mark stays, but only on a result that is unchanged or in its area. Hashes are full of
   this operation, so only the strict rule, which would report the loss, pays for it. */
static IRExpr *exclusive_or(Translation *translation, IRExpr *left, IRExpr *right) {
   IRSB *out = translation->out;
   IRExpr *left_mark = mark_or_zero(translation, left);
   IRExpr *right_mark = mark_or_zero(translation, right);
   IRExpr *mark = binary(out, Iop_Xor64, left_mark, right_mark);
   IRExpr *outside = is_outside(out, binary(out, Iop_Xor64, left, right), mark);
   IRExpr *if_inside = binary(out, Iop_And64, mark, unary(out, Iop_Not64, outside));
   /* 0 too if both have marks. */
   IRExpr *unmarked_operand = choose(out, is_zero(out, left_mark), left,
                                     choose(out, is_zero(out, right_mark), right, word(0)));
   return choose(out, is_zero(out, unmarked_operand), mark, if_inside);
}

/* A mask that keeps the top bits aligns a pointer; any other extracts an offset. A variable mask
   with holes extracts the bits that several pointers share, which are no longer one pointer's. The
   strict rule instead pays a shift to ignore the bits above every address, where a tag may be
   cleared. */
static IRExpr *masked(IRSB *out, IRExpr *mark, IRExpr *mask) {
   if (!mark)
      return NULL;
   UChar ignored = marks_must_survive ? TAG_BITS : 0;
   if (mask->tag == Iex_Const)
      return (Long)((ULong)value_of(mask) << ignored) >> (31 + ignored) == -1 ? mark : NULL;
   if (ignored)
      return binary(out, Iop_And64, mark,
                    sign_mask(out, binary(out, Iop_Shl64, mask, byte(ignored))));
   /* `x | (x - 1)` sets the zeros at the low end of x, and leaves its holes. The shift brings in
      zeros at the top, so that a mask of 0 fails the same comparison. */
   IRExpr *high = binary(out, Iop_Shr64, mask, byte(LOW_TAG_BITS));
   IRExpr *filled = binary(out, Iop_Or64, high, plus(out, high, -1));
   return choose(out, binary(out, Iop_CmpEQ64, filled, word(~0ULL >> LOW_TAG_BITS)), mark, word(0));
}

/* The mark of `left & right`. Where either could be the pointer, the code takes the first one that
   has a mark. Hashes are full of this operation, and so test only one operand for holes. */
static IRExpr *conjunction(Translation *translation, IRExpr *left, IRExpr *right) {
   IRSB *out = translation->out;
   IRExpr *left_mark = mark_of(translation, left);
   IRExpr *right_mark = mark_of(translation, right);
   if (!left_mark || !right_mark || marks_must_survive)
      return combine(out, Iop_Or64, masked(out, left_mark, right), masked(out, right_mark, left));
   IRExpr *left_is_mask = is_zero(out, left_mark);
   IRExpr *mark = choose(out, left_is_mask, right_mark, left_mark);
   return masked(out, mark, choose(out, left_is_mask, left, right));
}

static const IRExpr *binary_definition(const Translation *translation, const IRExpr *atom,
                                       IROp op) {
   const IRExpr *definition = temp_of(translation, atom)->definition;
   return definition && definition->tag == Iex_Binop && definition->Iex.Binop.op == op ? definition
                                                                                       : NULL;
}

static Bool has_variable_mask(const Translation *translation, const IRExpr *atom) {
   const IRExpr *masking = binary_definition(translation, atom, Iop_And64);
   return masking && masking->Iex.Binop.arg1->tag != Iex_Const &&
          masking->Iex.Binop.arg2->tag != Iex_Const;
}

/* VEX spells a rotation as `x << n | x >> m`. Hashes are full of them, and none leaves a pointer.
 */
static Bool is_rotation(const Translation *translation, const IRExpr *one, const IRExpr *other) {
   const IRExpr *up = binary_definition(translation, one, Iop_Shl64);
   const IRExpr *down = binary_definition(translation, other, Iop_Shr64);
   return up && down && eqIRAtom(up->Iex.Binop.arg1, down->Iex.Binop.arg1);
}

/* The mark that `value` gives to `value | tag`. With a small tag it is the same pointer, and so it
   is in `(p & mask) | (q & ~mask)`. But `shared_bits | (entry & ~mask)` can be any pointer. */
static IRExpr *tagged(Translation *translation, IRExpr *value, IRExpr *tag) {
   IRSB *out = translation->out;
   IRExpr *mark = mark_of(translation, value);
   if (!mark || tag->tag == Iex_Const || marks_must_survive)
      return mark;
   if ((has_variable_mask(translation, tag) && !has_variable_mask(translation, value)) ||
       is_rotation(translation, value, tag) || is_rotation(translation, tag, value))
      return NULL;
   return choose(out, binary(out, Iop_CmpLT64U, tag, word(BLOCK_ALIGNMENT)), mark, word(0));
}

/* `p | -64` sets every bit of the address, and leaves an offset just as `p & 63` does. */
static Bool hides_address(IROp op, const IRExpr *operand) {
   return op == Iop_Or64 && is_word_constant(operand) && value_of(operand) >> 31 == -1;
}

/* Vector masks are whole lanes from a comparison, as a rule. */
static IRExpr *lane_masked(IRSB *out, IROp op, IRExpr *mark, IRExpr *mask) {
   return mark ? binary(out, op, mark, mask) : NULL;
}

/* A scaled difference must keep some mark. With none, `p + (new - old) / k * k` would land in the
   new block with the old block's mark. */
static IRExpr *shifted(IRSB *out, IROp op, IRExpr *mark, IRExpr *amount) {
   if (!mark || amount->tag != Iex_Const)
      return NULL;
   Bool is_right = op == Iop_Shr64 || op == Iop_ShrN64x2 || op == Iop_ShrN64x4;
   UInt longest = is_right ? LONGEST_RIGHT_SHIFT : LONGEST_SHIFT;
   return amount->Iex.Const.con->Ico.U8 <= longest ? binary(out, op, mark, amount) : NULL;
}

static IRExpr *product(Translation *translation, IRExpr *left, IRExpr *right) {
   IRSB *out = translation->out;
   IRExpr *left_mark = mark_of(translation, left);
   IRExpr *right_mark = mark_of(translation, right);
   return combine(out, Iop_Add64, left_mark ? binary(out, Iop_Mul64, left_mark, right) : NULL,
                  right_mark ? binary(out, Iop_Mul64, right_mark, left) : NULL);
}

/* A signed quotient gets a scaled copy of the dividend's mark, which is no area's. */
static IRExpr *quotient(Translation *translation, const IRExpr *result_pair) {
   const IRExpr *division = binary_definition(translation, result_pair, Iop_DivModS128to64);
   const IRExpr *dividend =
      division ? binary_definition(translation, division->Iex.Binop.arg1, Iop_64HLto128) : NULL;
   return dividend ? shifted(translation->out, Iop_Sar64,
                             mark_of(translation, dividend->Iex.Binop.arg2), byte(1))
                   : NULL;
}

static IRExpr *fitting_fragment(const Translation *translation, const IRExpr *atom, IRType type) {
   IRExpr *fragment = temp_of(translation, atom)->fragment;
   return fragment && sizeofIRType(type_of(translation->out, fragment)) <= sizeofIRType(type)
             ? fragment
             : NULL;
}

static Bool is_vector_lane(const Translation *translation, const IRExpr *atom) {
   const IRExpr *definition = temp_of(translation, atom)->definition;
   return definition && definition->tag == Iex_Unop && rule_for(definition->Iex.Unop.op) == MIRROR;
}

static void propagate_unary(Translation *translation, Temp *result, IRExpr *expression) {
   IRSB *out = translation->out;
   IROp op = expression->Iex.Unop.op;
   IRExpr *operand = expression->Iex.Unop.arg;
   IRExpr *mark = mark_of(translation, operand);
   Rule rule = rule_for(op);
   if (rule == HALF && mark && translation->shuffles_halves && is_vector_lane(translation, operand))
      result->fragment = unary(out, op, mark);
   else if (rule == RESIZE || op == Iop_64to32)
      result->fragment = fitting_fragment(translation, operand, type_of(out, expression));
   else if (!result->is_needed)
      return;
   else if (rule == DIVISION)
      result->mark = quotient(translation, operand);
   else if (rule == MIRROR && mark)
      result->mark = unary(out, op, mark);
   else if (rule == COMPLEMENT && mark)
      result->mark = binary(out, Iop_Sub64, word(0), mark);
}

static IRExpr *joined(Translation *translation, const IRExpr *high, const IRExpr *low) {
   IRExpr *high_half = stored_marks(translation, high);
   IRExpr *low_half = stored_marks(translation, low);
   return high_half && low_half ? binary(translation->out, Iop_32HLto64, high_half, low_half)
                                : NULL;
}

static IRExpr *binary_mark(Translation *translation, IROp op, IRExpr *left, IRExpr *right) {
   IRSB *out = translation->out;
   IRExpr *left_mark = mark_of(translation, left);
   IRExpr *right_mark = mark_of(translation, right);
   Rule rule = rule_for(op);
   if (rule == JOIN)
      return joined(translation, left, right);
   if (!left_mark && !right_mark)
      return NULL;
   switch (rule) {
   case SUM:
      if (hides_address(op, left) || hides_address(op, right))
         return NULL;
      if (translation->is_generated_code && op == Iop_Add64 && is_word_constant(right) &&
          is_allowed(is_long_displacement, &(Access){.pointer.addr = value_of(right)}))
         return displaced(out, left, left_mark, right);
      if (op == Iop_Or64)
         return combine(out, op, tagged(translation, left, right),
                        tagged(translation, right, left));
      return combine(out, op, left_mark, right_mark);
   case DIFFERENCE:
      return difference(translation, left, right);
   case COMPLEMENT:
      if (left_mark && is_word_constant(right) && value_of(right) == -1)
         return binary(out, Iop_Sub64, word(0), left_mark);
      return marks_must_survive ? exclusive_or(translation, left, right) : NULL;
   case MASK:
      return conjunction(translation, left, right);
   case LANE_MASK:
      return combine(out, op == Iop_AndV128 ? Iop_OrV128 : Iop_OrV256,
                     lane_masked(out, op, left_mark, right),
                     lane_masked(out, op, right_mark, left));
   case SHIFT:
      return shifted(out, op, left_mark, right);
   case PRODUCT:
      return product(translation, left, right);
   case MIRROR:
      return binary(out, op, mark_or_zero(translation, left), mark_or_zero(translation, right));
   default:
      return NULL;
   }
}

static IRExpr *four_lane_mark(Translation *translation, const IRQop *op) {
   if (rule_for(op->op) != MIRROR)
      return NULL;
   return assign(
      translation->out, Ity_V256,
      IRExpr_Qop(op->op, mark_or_zero(translation, op->arg1), mark_or_zero(translation, op->arg2),
                 mark_or_zero(translation, op->arg3), mark_or_zero(translation, op->arg4)));
}

static IRExpr *chosen_mark(Translation *translation, const IRExpr *choice) {
   const IRExpr *if_true = choice->Iex.ITE.iftrue;
   const IRExpr *if_false = choice->Iex.ITE.iffalse;
   if (mark_of(translation, if_true) == mark_of(translation, if_false))
      return mark_of(translation, if_true);
   return choose(translation->out, choice->Iex.ITE.cond, mark_or_zero(translation, if_true),
                 mark_or_zero(translation, if_false));
}

void propagate(Translation *translation, Temp *result, IRExpr *expression) {
   if (expression->tag == Iex_Unop) {
      propagate_unary(translation, result, expression);
   } else if (expression->tag == Iex_RdTmp) {
      result->mark = mark_of(translation, expression);
      result->fragment = temp_of(translation, expression)->fragment;
   } else if (!result->is_needed) {
      return;
   } else if (expression->tag == Iex_Binop) {
      result->mark = binary_mark(translation, expression->Iex.Binop.op, expression->Iex.Binop.arg1,
                                 expression->Iex.Binop.arg2);
   } else if (expression->tag == Iex_Qop) {
      result->mark = four_lane_mark(translation, expression->Iex.Qop.details);
   } else if (expression->tag == Iex_ITE) {
      result->mark = chosen_mark(translation, expression);
   }
}
