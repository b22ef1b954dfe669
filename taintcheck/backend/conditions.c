/* Makes comparisons and guards. VEX widens, narrows and negates a comparison's result in many ways,
   and this folds them back into one comparison of the host's. */
#include "backend/conditions.h"

#include "backend/integers.h"

static Value add_comparison(Condition condition, Value left, Value right, UInt size,
                            Bool tests_bits) {
   Operation *operation = add_operation(DO_COMPARE, 4);
   operation->left = without_extension(left, size);
   operation->right = without_extension(right, size);
   operation->condition = condition;
   operation->guard_size = size;
   operation->guard_tests_bits = tests_bits;
   operation->width = 1;
   return value_made_by(operation);
}

static Bool is_equality(Condition condition) { return (condition & ~1U) == IF_EQUAL; }

static Bool is_zero_extension(Value value, UInt size) {
   return is_made_by(value, DO_EXTEND) && !operations[value].code && constant_in(value) < size;
}

static Value compared_with_zero(Condition condition, Value value, UInt size) {
   const Operation *made = &operations[value];
   if (made->kind == DO_COMPARE)
      return condition == IF_EQUAL ? make_negation(value) : value;
   if (is_zero_extension(value, size))
      return compared_with_zero(condition, without_extension(value, made->constant),
                                made->constant);
   if (made->kind != DO_ARITHMETIC || made->code == GROUP_OR)
      return add_comparison(condition, value, ZERO, size, False);
   size = VG_MIN(size, made->size);
   if (made->code == GROUP_AND && is_constant(made->right) && operations[made->right].width == 1)
      size = 1;
   return add_comparison(condition, made->left, made->right, size, made->code == GROUP_AND);
}

Value make_comparison(Condition condition, Value left, Value right, UInt size) {
   left = without_extension(left, size);
   right = without_extension(right, size);
   if (is_equality(condition) && left == right)
      return make_constant(condition == IF_EQUAL);
   if (is_equality(condition) && size == 8 && is_constant(left) && is_constant(right))
      return make_constant(is_same_value(left, right) == (condition == IF_EQUAL));
   if (is_equality(condition) && right == ZERO)
      return compared_with_zero(condition, left, size);
   static const UChar mirrors[ALWAYS] = {
      [IF_BELOW] = IF_ABOVE,          [IF_NOT_ABOVE] = IF_NOT_BELOW, [IF_LESS] = IF_GREATER,
      [IF_NOT_GREATER] = IF_NOT_LESS, [IF_EQUAL] = IF_EQUAL,         [IF_NOT_EQUAL] = IF_NOT_EQUAL};
   if (is_constant(left) && mirrors[condition])
      return add_comparison(mirrors[condition], right, left, size, False);
   return add_comparison(condition, left, right, size, False);
}

Value make_negation(Value truth) {
   const Operation *made = &operations[truth];
   if (made->kind != DO_COMPARE)
      return make_arithmetic(GROUP_XOR, truth, make_constant(1), 4);
   return add_comparison(made->condition ^ 1, made->left, made->right, made->guard_size,
                         made->guard_tests_bits);
}

Value lowest_bit_of(Value value) {
   return is_made_by(value, DO_COMPARE) ? value
                                        : make_arithmetic(GROUP_AND, value, make_constant(1), 4);
}

void set_guard(Operation *operation, Value truth) {
   const Operation *comparison = &operations[truth];
   operation->left = comparison->kind == DO_COMPARE ? comparison->left : truth;
   operation->right = comparison->kind == DO_COMPARE ? comparison->right : ZERO;
   operation->condition = comparison->kind == DO_COMPARE ? comparison->condition : IF_NOT_EQUAL;
   operation->guard_size = comparison->kind == DO_COMPARE ? comparison->guard_size : 4;
   operation->guard_tests_bits = comparison->guard_tests_bits && comparison->kind == DO_COMPARE;
   if (comparison->kind == DO_ARITHMETIC && comparison->code == GROUP_AND) {
      operation->left = comparison->left;
      operation->right = comparison->right;
      operation->guard_size = 1;
      operation->guard_tests_bits = True;
   }
}

Value make_choice(Value truth, Value if_true, Value if_false) {
   if (is_constant(truth) || if_true == if_false)
      return truth == ZERO ? if_false : if_true;
   Operation *operation = add_operation(DO_CHOOSE, 8);
   set_guard(operation, truth);
   operation->first = if_true;
   operation->second = if_false;
   operation->is_vector = operations[if_true].is_vector;
   if (operations[if_true].width && operations[if_false].width)
      operation->width = VG_MAX(operations[if_true].width, operations[if_false].width);
   return value_made_by(operation);
}
