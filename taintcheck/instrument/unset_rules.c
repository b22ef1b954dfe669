/* A bit of a result is unset if it could change with the unset bits of the operands. The rules for
   bitwise operations, sums, comparisons and counts say exactly that. The others err towards unset,
   but by no more than Memcheck's. */
#include "instrument/unset_rules.h"

#include "amd64/unset_flags.h"
#include "instrument/unset_ops.h"

#include "pub_tool_libcbase.h"

/* One operator with its operands. A rounding mode, which is always set, is left out. */
typedef struct {
   IRSB *out;
   IROp op;
   UnsetOp row;
   IRType type; /* of the result */
   const Term *terms;
   UInt count;
} Case;

static IRExpr *value_in(const Case *own, UInt index) {
   return widened(own->out, own->terms[index].value);
}

static IRExpr *unset_in_either(const Case *own) {
   return either(own->out, own->terms[0].unset, own->count > 1 ? own->terms[1].unset : NULL);
}

static IRExpr *all_from(IRSB *out, const Term *terms, UInt count, IRType type) {
   IRExpr *any = NULL;
   for (UInt index = 0; index < count; index++)
      any = either(out, any, folded_to_word(out, terms[index].unset));
   return all_if_any(out, any, type);
}

/* Bits in the type of that operand. */
static IRExpr *as_operand(const Case *own, UInt index, IRExpr *bits) {
   IRType type = type_of(own->out, own->terms[index].value);
   return narrowed(own->out, or_zero(bits, type_of_bits(type)), type);
}

/* The operator itself, on other operands. */
static IRExpr *applied(const Case *own, IRExpr *left, IRExpr *right) {
   return widened(own->out,
                  binary(own->out, own->op, as_operand(own, 0, left), as_operand(own, 1, right)));
}

static IRExpr *moved(const Case *own) {
   IRSB *out = own->out;
   IRExpr *bits[4] = {NULL};
   for (UInt index = 0; index < own->count; index++)
      bits[index] = as_operand(own, index, own->terms[index].unset);
   if (own->count == 4)
      return assign(out, own->type, IRExpr_Qop(own->op, bits[0], bits[1], bits[2], bits[3]));
   return widened(out, own->count == 1 ? unary(out, own->op, bits[0])
                                       : binary(out, own->op, bits[0], bits[1]));
}

/* `unset_by_choice` is what an unset second operand makes unset. */
static IRExpr *moved_by_second(const Case *own, IRExpr *unset_by_choice) {
   IRExpr *unset = own->terms[0].unset;
   if (unset)
      unset = widened(own->out,
                      binary(own->out, own->op, as_operand(own, 0, unset), own->terms[1].value));
   return either(own->out, unset, unset_by_choice);
}

/* The bits of an operand that are surely 1, and those that may be. */
static IRExpr *sure_ones(const Case *own, UInt index) {
   return without(own->out, value_in(own, index), own->terms[index].unset);
}

static IRExpr *possible_ones(const Case *own, UInt index) {
   return either(own->out, value_in(own, index), own->terms[index].unset);
}

typedef struct {
   IRExpr *least, *most;
} Interval;

static Interval interval_of(const Case *own, UInt index) {
   IRSB *out = own->out;
   IRExpr *unset = own->terms[index].unset;
   Interval interval = {sure_ones(own, index), possible_ones(own, index)};
   if (!own->row.is_signed || !unset)
      return interval;
   ULong signs = 0;
   for (UInt end = own->row.lane; end <= sizeof signs; end += own->row.lane)
      signs |= 1ULL << (8 * end - 1);
   IRExpr *each = word(signs);
   IRExpr *unset_signs = both(out, unset, from_words(out, type_of(out, unset), each, each));
   return (Interval){either(out, interval.least, unset_signs),
                     without(out, interval.most, unset_signs)};
}

/* The bits in which the results for the extremes of the operands differ. */
static IRExpr *spread(const Case *own, Bool falls_with_second) {
   Interval left = interval_of(own, 0), right = interval_of(own, 1);
   return differing(own->out,
                    applied(own, left.least, falls_with_second ? right.most : right.least),
                    applied(own, left.most, falls_with_second ? right.least : right.most));
}

/* One pair of set bits that differ settles it. */
static IRExpr *equality(const Case *own) {
   IRSB *out = own->out;
   IRExpr *unset = unset_in_either(own);
   IRExpr *settling = without(out, differing(out, value_in(own, 0), value_in(own, 1)), unset);
   if (own->type == Ity_I1)
      return without(out, all_if_any(out, unset, Ity_I1), all_if_any(out, settling, Ity_I1));
   return without(out, whole_lanes(out, unset, own->row.lane),
                  whole_lanes(out, settling, own->row.lane));
}

static IRExpr *lowest_and_above(IRSB *out, IRExpr *bits) {
   return bits ? either(out, bits, binary(out, Iop_Sub64, word(0), bits)) : NULL;
}

/* An unset bit reaches no lower than its place plus the zeros at the end of the other factor. */
static IRExpr *low_product(const Case *own) {
   IRSB *out = own->out;
   IRExpr *lowest = NULL;
   for (UInt index = 0; index < 2; index++)
      if (own->terms[index].unset)
         lowest =
            either(out, lowest,
                   binary(out, Iop_Mul64, own->terms[index].unset, possible_ones(own, !index)));
   return both(out, lowest_and_above(out, lowest), word(~0ULL >> (64 - 8 * own->row.lane)));
}

static IRExpr *long_product(const Case *own) {
   IRSB *out = own->out;
   IRType half = type_of(out, own->terms[0].value);
   IRExpr *high = all_if_any(out, unset_in_either(own), half);
   for (UInt index = 0; index < 2; index++)
      high = both(out, high, all_if_any(out, possible_ones(own, index), half));
   if (half == Ity_I64)
      return binary(out, Iop_64HLtoV128, high, low_product(own));
   return either(out, binary(out, Iop_Shl64, high, byte(8 * own->row.lane)), low_product(own));
}

static IRExpr *lane_product(const Case *own) {
   IRExpr *unset = whole_lanes(own->out, unset_in_either(own), own->row.lane);
   for (UInt index = 0; index < 2; index++)
      unset =
         both(own->out, unset, whole_lanes(own->out, possible_ones(own, index), own->row.lane));
   return unset;
}

/* The other lanes are the first operand's. */
static IRExpr *low_lane(const Case *own) {
   IRSB *out = own->out;
   IRExpr *lane = IRExpr_Const(IRConst_V128((1U << own->row.lane) - 1));
   return either(out, own->terms[0].unset,
                 both(out, whole_lanes(out, unset_in_either(own), own->row.lane), lane));
}

/* A lane of ones is -1, which the signed forms keep. */
static IRExpr *packed(IRSB *out, IRExpr *high, IRExpr *low, UInt lane) {
   IRType type = type_of(out, high ? high : low);
   IROp op = type == Ity_I64 ? (lane == 2 ? Iop_QNarrowBin16Sto8Sx8 : Iop_QNarrowBin32Sto16Sx4)
                             : (lane == 2 ? Iop_QNarrowBin16Sto8Sx16 : Iop_QNarrowBin32Sto16Sx8);
   return binary(out, op, or_zero(whole_lanes(out, high, lane), type),
                 or_zero(whole_lanes(out, low, lane), type));
}

static IRExpr *to_half_floats(const Case *own) {
   IRSB *out = own->out;
   IRExpr *unset = or_zero(own->terms[0].unset, type_of(out, own->terms[0].value));
   if (type_of(out, unset) == Ity_V128)
      return unary(out, Iop_V128to64, packed(out, NULL, unset, 4));
   return packed(out, unary(out, Iop_V256toV128_1, unset), unary(out, Iop_V256toV128_0, unset), 4);
}

static IRExpr *from_half_floats(const Case *own) {
   IRSB *out = own->out;
   IRExpr *lanes = whole_lanes(out, own->terms[0].unset, 2);
   if (own->type == Ity_V128)
      lanes = unary(out, Iop_64UtoV128, lanes);
   IRExpr *low = binary(out, Iop_InterleaveLO16x8, lanes, lanes);
   return own->type == Ity_V128
             ? low
             : binary(out, Iop_V128HLtoV256, binary(out, Iop_InterleaveHI16x8, lanes, lanes), low);
}

/* The count is set if a sure 1 comes before every unset bit. */
static IRExpr *count_of_zeros(const Case *own) {
   enum { LARGEST_COUNT = 0x7F };
   IRSB *out = own->out;
   IRExpr *ones = sure_ones(own, 0), *unset = own->terms[0].unset;
   IRExpr *is_unset = own->row.rule == RULE_LEADING_ZEROS
                         ? binary(out, Iop_CmpLT64U, ones, unset)
                         : has_any(out, without(out, unset, lowest_and_above(out, ones)));
   return choose(out, is_unset, word(LARGEST_COUNT), word(0));
}

/* Code clears or fills a register by an operation with itself, whatever it holds. */
static Bool ignores_like_operands(UnsetRule rule) {
   return rule == RULE_XOR || rule == RULE_DIFFERENCE || rule == RULE_EQUALITY ||
          rule == RULE_ORDER || rule == RULE_FALLING;
}

static IRExpr *by_rule(const Case *own) {
   enum { FLOAT_ORDER_BITS = 0x45 };
   IRSB *out = own->out;
   const Term *terms = own->terms;
   switch ((UnsetRule)own->row.rule) {
   case RULE_SAME:
      return terms[0].unset;
   case RULE_MOVE:
      return moved(own);
   case RULE_SHIFT:
      return moved_by_second(own, all_if_any(out, terms[1].unset, own->type));
   case RULE_SELECT:
      return moved_by_second(own, whole_lanes(out, terms[1].unset, own->row.lane));
   case RULE_AND:
      return both(out, unset_in_either(own),
                  both(out, possible_ones(own, 0), possible_ones(own, 1)));
   case RULE_OR:
      return without(out, unset_in_either(own), either(out, sure_ones(own, 0), sure_ones(own, 1)));
   case RULE_XOR:
      return unset_in_either(own);
   case RULE_SUM:
   case RULE_DIFFERENCE:
      return either(out, unset_in_either(own), spread(own, own->row.rule == RULE_DIFFERENCE));
   case RULE_PRODUCT:
      return low_product(own);
   case RULE_LONG_PRODUCT:
      return long_product(own);
   case RULE_LANE_PRODUCT:
      return lane_product(own);
   case RULE_EQUALITY:
      return equality(own);
   case RULE_ORDER:
      return spread(own, True);
   case RULE_RISING:
   case RULE_FALLING:
      return whole_lanes(out, spread(own, own->row.rule == RULE_FALLING), own->row.lane);
   case RULE_LANES:
      return whole_lanes(out, unset_in_either(own), own->row.lane);
   case RULE_LOW_LANE:
      return low_lane(own);
   case RULE_PACK:
      return packed(out, terms[0].unset, terms[1].unset, own->row.lane);
   case RULE_LEADING_ZEROS:
   case RULE_TRAILING_ZEROS:
      return count_of_zeros(own);
   case RULE_FLOAT_ORDER:
      return both(out, all_from(out, terms, own->count, own->type), word(FLOAT_ORDER_BITS));
   case RULE_ABSOLUTE:
      return both(out, terms[0].unset, word(~0ULL >> 1));
   case RULE_FROM_HALF_FLOATS:
      return from_half_floats(own);
   case RULE_TO_HALF_FLOATS:
      return to_half_floats(own);
   case RULE_SET:
      return NULL;
   default:
      return all_from(out, terms, own->count, own->type);
   }
}

IRExpr *unset_result_of(IRSB *out, IROp op, const Term *terms, UInt count) {
   Case own = {out, op, unset_op_for(op), result_type(op), terms, count};
   UnsetRule rule = own.row.rule;
   Bool are_alike = count == 2 && eqIRAtom(terms[0].value, terms[1].value);
   if (are_alike && ignores_like_operands(rule))
      return NULL;
   /* Doubling is a shift, which the same sum does to the unset bits. */
   if (are_alike && rule == RULE_SUM)
      return moved(&own);
   if ((rule == RULE_LANES || rule == RULE_TO_HALF_FLOATS) &&
       type_of(out, terms[0].value) == Ity_I32) {
      own.terms++;
      own.count--;
      if (!own.terms[0].unset && (own.count == 1 || !own.terms[1].unset))
         return NULL;
   }
   return by_rule(&own);
}

/* Under an unset condition, the bits that are the same either way are still set. */
IRExpr *unset_choice_of(IRSB *out, Term condition, Term if_true, Term if_false) {
   IRType type = type_of(out, if_true.value), bits = type_of_bits(type);
   IRExpr *chosen =
      if_true.unset || if_false.unset
         ? choose(out, condition.value, or_zero(if_true.unset, bits), or_zero(if_false.unset, bits))
         : NULL;
   if (!condition.unset || eqIRAtom(if_true.value, if_false.value))
      return chosen;
   IRExpr *open =
      either(out, differing(out, widened(out, if_true.value), widened(out, if_false.value)),
             either(out, if_true.unset, if_false.unset));
   return either(out, chosen, both(out, open, all_if_any(out, condition.unset, type)));
}

/* `terms` are the recipe and its three operands. */
static IRExpr *unset_flags(IRSB *out, IRExpr *question, const Term *terms) {
   IRExpr *recipe = binary(out, Iop_Shl64, terms[0].value, byte(RECIPE_SHIFT));
   if (terms[3].unset)
      recipe = either(out, recipe, binary(out, Iop_Shl64, terms[3].unset, byte(OLD_UNSET_SHIFT)));
   IRExpr **arguments =
      mkIRExprVec_6(either(out, recipe, question), terms[1].value, terms[2].value, terms[3].value,
                    or_zero(terms[1].unset, Ity_I64), or_zero(terms[2].unset, Ity_I64));
   return assign(out, Ity_I64,
                 mkIRExprCCall(Ity_I64, 0, "unset_in_flags", unset_in_flags, arguments));
}

IRExpr *unset_call_of(IRSB *out, const IRExpr *call, const Term *terms, UInt count) {
   const HChar *name = call->Iex.CCall.cee->name;
   if (VG_(strcmp)(name, "amd64g_calculate_condition") == 0)
      return unset_flags(out, terms[0].value, terms + 1);
   if (VG_(strcmp)(name, "amd64g_calculate_rflags_all") == 0)
      return unset_flags(out, word(ASK_ALL_FLAGS), terms);
   if (VG_(strcmp)(name, "amd64g_calculate_rflags_c") == 0)
      return unset_flags(out, word(ASK_CARRY), terms);
   return all_from(out, terms, count, call->Iex.CCall.retty);
}
