/* Chooses the operations for each of VEX's integer operators, from a table. */
#include "backend/conditions.h"
#include "backend/integers.h"
#include "backend/ir_ops.h"
#include "backend/state.h"
#include "core/versions.h"

typedef enum {
   UNKNOWN,
   SUM,
   ARITHMETIC,
   COMPLEMENT,
   NEGATION,
   PRODUCT,
   SHIFT,
   COMPARISON,
   SAME,
   LOWEST_BIT,
   UNSIGNED,
   SIGNED,
   HIGH_HALF,
   JOIN,
   COUNT,
   LONG_PRODUCT,
   DIVISION,
} Family;

typedef struct {
   UChar family;
   UChar size; /* of the operands, or of their halves */
   UShort code;
} Row;

#define ROW(op, family, size, code) [Iop_##op - Iop_INVALID] = {family, size, code}
#define FROM_32_BITS(op, suffix, family, code)                                                     \
   ROW(op##32##suffix, family, 4, code), ROW(op##64##suffix, family, 8, code)
#define FROM_16_BITS(op, family, code)                                                             \
   ROW(op##16, family, 2, code), FROM_32_BITS(op, , family, code)
#define EACH_SIZE(op, family, code) ROW(op##8, family, 1, code), FROM_16_BITS(op, family, code)
#define EXTENSIONS(from, to)                                                                       \
   ROW(from##Uto##to, UNSIGNED, (from) / 8, 0), ROW(from##Sto##to, SIGNED, (from) / 8, 0)

/* A block with any other operator goes to VEX. Each row needs a case in
   tests/scenarios/generated_code/cases.py, whose results change if the row does. */
static const Row integer_rows[Iop_LAST - Iop_INVALID] = {
   EACH_SIZE(Add, SUM, 0),
   EACH_SIZE(Sub, ARITHMETIC, GROUP_SUB),
   EACH_SIZE(And, ARITHMETIC, GROUP_AND),
   EACH_SIZE(Or, ARITHMETIC, GROUP_OR),
   EACH_SIZE(Xor, ARITHMETIC, GROUP_XOR),
   EACH_SIZE(Not, COMPLEMENT, 0),
   FROM_16_BITS(Mul, PRODUCT, 0),
   EACH_SIZE(Shl, SHIFT, GROUP_SHIFT_LEFT),
   EACH_SIZE(Shr, SHIFT, GROUP_SHIFT_RIGHT),
   FROM_16_BITS(Sar, SHIFT, GROUP_SHIFT_SIGNED),
   EACH_SIZE(CmpEQ, COMPARISON, IF_EQUAL),
   EACH_SIZE(CmpNE, COMPARISON, IF_NOT_EQUAL),
   EACH_SIZE(CasCmpNE, COMPARISON, IF_NOT_EQUAL),
   FROM_32_BITS(ExpCmpNE, , COMPARISON, IF_NOT_EQUAL),
   FROM_32_BITS(CmpLT, S, COMPARISON, IF_LESS),
   FROM_32_BITS(CmpLT, U, COMPARISON, IF_BELOW),
   FROM_32_BITS(CmpLE, S, COMPARISON, IF_NOT_GREATER),
   FROM_32_BITS(CmpLE, U, COMPARISON, IF_NOT_ABOVE),
#if VEX_HAS_PARTIAL_COUNTS
   ROW(Clz64, COUNT, 8, OP_LEADING_ZEROS),
   ROW(Ctz64, COUNT, 8, OP_TRAILING_ZEROS),
#else
   ROW(ClzNat64, COUNT, 8, OP_LEADING_ZEROS),
   ROW(CtzNat64, COUNT, 8, OP_TRAILING_ZEROS),
#endif
   EACH_SIZE(MullU, LONG_PRODUCT, GROUP_MULTIPLY),
   EACH_SIZE(MullS, LONG_PRODUCT, GROUP_MULTIPLY_SIGNED),
   ROW(DivModU64to32, DIVISION, 4, GROUP_DIVIDE),
   ROW(DivModS64to32, DIVISION, 4, GROUP_DIVIDE_SIGNED),
   ROW(DivModU128to64, DIVISION, 8, GROUP_DIVIDE),
   ROW(DivModS128to64, DIVISION, 8, GROUP_DIVIDE_SIGNED),
   EXTENSIONS(8, 16),
   EXTENSIONS(8, 32),
   EXTENSIONS(8, 64),
   EXTENSIONS(16, 32),
   EXTENSIONS(16, 64),
   EXTENSIONS(32, 64),
   ROW(Not1, NEGATION, 0, 0),
   ROW(64to1, LOWEST_BIT, 0, 0),
   ROW(1Uto8, SAME, 0, 0),
   ROW(1Uto64, SAME, 0, 0),
   ROW(16to8, SAME, 0, 0),
   ROW(32to8, SAME, 0, 0),
   ROW(32to16, SAME, 0, 0),
   ROW(64to8, SAME, 0, 0),
   ROW(64to16, SAME, 0, 0),
   ROW(64to32, SAME, 0, 0),
   ROW(128to64, SAME, 0, 0),
   ROW(16HIto8, HIGH_HALF, 1, 0),
   ROW(32HIto16, HIGH_HALF, 2, 0),
   ROW(64HIto32, HIGH_HALF, 4, 0),
   ROW(128HIto64, HIGH_HALF, 8, 0),
   ROW(8HLto16, JOIN, 1, 0),
   ROW(16HLto32, JOIN, 2, 0),
   ROW(32HLto64, JOIN, 4, 0),
   ROW(64HLto128, JOIN, 8, 0),
};

/* A joined word remembers its upper half, which a division or a later split would want. */
static Pair joined(Value high, Value low, UInt size) {
   if (size == 8)
      return (Pair){low, high};
   return (Pair){with_part(zero_extended(low, size), high, size, size), high};
}

static Value high_half(Pair whole, UInt size) {
   return whole.high ? whole.high : part_of(whole.low, size);
}

static Value take(Value wide, UInt reg, UInt size) {
   Operation *operation = add_operation(DO_TAKE, size);
   operation->left = wide;
   operation->code = reg;
   operation->width = size;
   return value_made_by(operation);
}

static Pair wide_result(Operation *operation, const Row *row, Value left, Value right) {
   operation->code = row->code;
   operation->left = left;
   operation->right = right;
   Value low = take(value_made_by(operation), RAX, row->size);
   return joined(take(value_made_by(operation), RDX, row->size), low, row->size);
}

static Pair long_product(const Row *row, Value left, Value right) {
   if (row->size == 8)
      return wide_result(add_operation(DO_WIDE, 8), row, left, right);
   Value (*extended)(Value, UInt) = row->code == GROUP_MULTIPLY ? zero_extended : sign_extended;
   Value one = extended(left, row->size);
   return (Pair){make_product(one, extended(right, row->size), 8), NO_VALUE};
}

static Pair division(const Row *row, Pair dividend, Value divisor) {
   Value high = high_half(dividend, row->size);
   Operation *operation = add_faulting(DO_WIDE, row->size, NO_VALUE);
   operation->first = high;
   return wide_result(operation, row, dividend.low, divisor);
}

static Value count_of_zeros(const Row *row, Value value) {
   Operation *operation = add_operation(DO_COUNT, row->size);
   operation->code = row->code;
   operation->left = value;
   operation->width = 1;
   return value_made_by(operation);
}

static Value single_result(const Row *row, const Pair *operands) {
   Value left = operands[0].low, right = operands[1].low;
   switch (row->family) {
   case SUM:
      return make_sum(left, right, row->size);
   case ARITHMETIC:
      return make_arithmetic(row->code, left, right, row->size);
   case COMPLEMENT:
      return make_arithmetic(GROUP_XOR, left, make_constant(-1), row->size);
   case NEGATION:
      return make_negation(left);
   case PRODUCT:
      return make_product(left, right, row->size);
   case SHIFT:
      return make_shift(row->code, left, right, row->size);
   case COMPARISON:
      return make_comparison(row->code, left, right, row->size);
   case SAME:
      return left;
   case LOWEST_BIT:
      return lowest_bit_of(left);
   case UNSIGNED:
      return zero_extended(left, row->size);
   case SIGNED:
      return sign_extended(left, row->size);
   case HIGH_HALF:
      return high_half(operands[0], row->size);
   case COUNT:
      return count_of_zeros(row, left);
   default:
      return NO_VALUE;
   }
}

Pair select_integer_op(IROp op, const Pair *operands) {
   const Row *row = &integer_rows[op - Iop_INVALID];
   if (row->family == JOIN)
      return joined(operands[0].low, operands[1].low, row->size);
   if (row->family == LONG_PRODUCT)
      return long_product(row, operands[0].low, operands[1].low);
   if (row->family == DIVISION)
      return division(row, operands[0], operands[1].low);
   return (Pair){single_result(row, operands), NO_VALUE};
}
