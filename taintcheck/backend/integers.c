/* Makes the operations on integers. It folds constants, drops needless extensions, and merges sums
   and shifts into amd64's addressing modes. */
#include "backend/integers.h"

#include "pub_tool_libcbase.h"

enum { RECENT_CONSTANTS = 16 };

/* make_constant uses these again, and replaces the oldest. In a hash table the addresses of records
   would decide which one is replaced, and so the code would differ from run to run. */
static Value recent_values[RECENT_CONSTANTS];
static UInt constant_count;

void begin_integers(void) { constant_count = 0; }

static UInt width_of_number(ULong number) {
   return number >> 8 == 0 ? 1 : number >> 16 == 0 ? 2 : number >> 32 == 0 ? 4 : 8;
}

static UInt width_of(Value value) { return operations[value].width ? operations[value].width : 8; }
static ULong mask_of(UInt size) { return ~0ULL >> (64 - 8 * size); }
static UInt register_size(UInt size) { return size == 8 ? 8 : 4; }

Value make_constant(Long number) {
   if (!number)
      return ZERO;
   for (UInt index = VG_MIN(constant_count, RECENT_CONSTANTS); index--;)
      if (constant_in(recent_values[index]) == number)
         return recent_values[index];
   Operation *operation = add_operation(DO_CONSTANT, 8);
   operation->constant = number;
   operation->width = width_of_number(number);
   return recent_values[constant_count++ % RECENT_CONSTANTS] = value_made_by(operation);
}

/* An instruction on four bytes clears the upper four. */
static Operation *add_binary(OperationKind kind, UInt code, Value left, Value right, UInt size) {
   Operation *operation = add_operation(kind, register_size(size));
   operation->code = code;
   operation->left = left;
   operation->right = right;
   operation->width = operation->size;
   return operation;
}

Value without_extension(Value value, UInt size) {
   while (is_made_by(value, DO_EXTEND) && constant_in(value) >= size)
      value = operations[value].left;
   if (is_made_by(value, DO_MERGE) && operations[value].size >= size)
      return operations[value].right;
   return value;
}

typedef struct {
   Value base, index;
   UChar scale;
   Long displacement;
} Terms;

static Terms terms_of(Value value, UInt size) {
   const Operation *made = &operations[value];
   if (is_immediate(value, size))
      return (Terms){.displacement = (Int)made->constant};
   if (made->kind == DO_ADDRESS && made->size >= size)
      return (Terms){made->base, made->index, made->scale, made->displacement};
   if (made->kind == DO_SHIFT && made->size >= size && made->code == GROUP_SHIFT_LEFT &&
       is_constant(made->right) && constant_in(made->right) <= 3)
      return (Terms){.index = made->left, .scale = constant_in(made->right)};
   return (Terms){.base = value};
}

static void set_terms(Operation *operation, Terms terms) {
   operation->base = terms.base;
   operation->index = terms.index;
   operation->scale = terms.scale;
   operation->displacement = (Int)terms.displacement;
}

void set_address(Operation *operation, Value address) {
   set_terms(operation, terms_of(address, 8));
}

RootedValue root_of(Value value) {
   Terms terms = terms_of(value, 8);
   return terms.base && !terms.index ? (RootedValue){terms.base, (Int)terms.displacement}
                                     : (RootedValue){value, 0};
}

/* False if one address cannot hold all the terms. */
static Bool add_terms(Terms *sum, Terms one, Terms other) {
   UInt bases = (one.base != 0) + (other.base != 0),
        indexes = (one.index != 0) + (other.index != 0);
   *sum = one.index ? one : other;
   sum->base = one.base ? one.base : other.base;
   sum->displacement = one.displacement + other.displacement;
   if (bases == 2)
      sum->index = other.base;
   return indexes < 2 && bases + indexes <= 2 && fits_int(sum->displacement);
}

Value make_sum(Value left, Value right, UInt size) {
   size = register_size(size);
   left = without_extension(left, size);
   right = without_extension(right, size);
   if (left == ZERO || right == ZERO)
      return left == ZERO ? right : left;
   Terms one = terms_of(left, size), other = terms_of(right, size), sum;
   if (!add_terms(&sum, one, other) && !add_terms(&sum, (Terms){.base = left}, other) &&
       !add_terms(&sum, one, (Terms){.base = right}))
      sum = (Terms){.base = left, .index = right};
   if (!sum.base && !sum.index)
      return make_constant(sum.displacement);
   if (!sum.index && !sum.displacement)
      return sum.base;
   Operation *operation = add_binary(DO_ADDRESS, 0, NO_VALUE, NO_VALUE, size);
   set_terms(operation, sum);
   return value_made_by(operation);
}

static Bool is_shift_by_constant(Value value, UInt group) {
   const Operation *made = &operations[value];
   return made->kind == DO_SHIFT && made->code == group && is_constant(made->right);
}

/* NO_VALUE unless `high | low` rotates a value. */
static Value rotation_from(Value high, Value low, UInt size) {
   if (size < 4 || !is_shift_by_constant(high, GROUP_SHIFT_LEFT) ||
       !is_shift_by_constant(low, GROUP_SHIFT_RIGHT))
      return NO_VALUE;
   const Operation *up = &operations[high], *down = &operations[low];
   if (up->size != size || down->size != size || up->left != down->left ||
       constant_in(up->right) + constant_in(down->right) != 8 * size)
      return NO_VALUE;
   return value_made_by(add_binary(DO_SHIFT, GROUP_ROTATE_RIGHT, down->left, down->right, size));
}

static Value make_masked(Value value, Value mask, UInt size) {
   UInt width = width_of(mask);
   if (is_constant(mask) && (ULong)constant_in(mask) == mask_of(width))
      return zero_extended(value, width);
   if (mask == ZERO || value == mask)
      return mask;
   UInt used = VG_MIN(size, width);
   Operation *operation = add_binary(DO_ARITHMETIC, GROUP_AND, without_extension(value, size),
                                     without_extension(mask, size), used);
   operation->width =
      VG_MIN(operation->size, VG_MIN(width_of(operation->left), width_of(operation->right)));
   return value_made_by(operation);
}

static Long calculate(UInt group, ULong left, ULong right) {
   return (Long)(group == GROUP_AND   ? left & right
                 : group == GROUP_OR  ? left | right
                 : group == GROUP_XOR ? left ^ right
                                      : left - right);
}

Value make_arithmetic(UInt group, Value left, Value right, UInt size) {
   if (is_constant(left) && is_constant(right))
      return make_constant(calculate(group, constant_in(left), constant_in(right)));
   if (is_constant(left) && group != GROUP_SUB)
      return make_arithmetic(group, right, left, size);
   if (group == GROUP_AND)
      return make_masked(left, right, size);
   if (right == ZERO)
      return left;
   if (group == GROUP_SUB && is_constant(right))
      return make_sum(left, make_constant((Long) - (ULong)constant_in(right)), size);
   left = without_extension(left, size);
   right = without_extension(right, size);
   Value rotation = group == GROUP_OR ? rotation_from(left, right, size) : NO_VALUE;
   if (group == GROUP_OR && !rotation)
      rotation = rotation_from(right, left, size);
   if (rotation)
      return rotation;
   Operation *operation = add_binary(DO_ARITHMETIC, group, left, right, size);
   if (group != GROUP_SUB)
      operation->width = VG_MIN(operation->size, VG_MAX(width_of(left), width_of(right)));
   return value_made_by(operation);
}

Value make_product(Value left, Value right, UInt size) {
   if (left == ZERO || right == ZERO)
      return ZERO;
   Bool swaps = is_constant(left);
   return value_made_by(add_binary(DO_MULTIPLY, 0, without_extension(swaps ? right : left, size),
                                   without_extension(swaps ? left : right, size), size));
}

/* As in VEX's own code, the amount counts modulo 64 at any size. */
Value make_shift(UInt group, Value value, Value amount, UInt size) {
   UInt bits = is_constant(amount) ? constant_in(amount) & 63 : 64;
   if (!bits || value == ZERO)
      return value;
   if (group == GROUP_SHIFT_RIGHT && size == 8 && is_made_by(value, DO_EXTEND) &&
       constant_in(value) == 4 && !operations[value].code && bits < 32)
      return zero_extended(make_shift(group, value, amount, 4), 4);
   Bool is_short = size < 8 && bits < 32;
   if (is_short && (size == 4 || group == GROUP_SHIFT_LEFT))
      value = without_extension(value, size);
   else if (group != GROUP_SHIFT_LEFT)
      value = group == GROUP_SHIFT_RIGHT ? zero_extended(value, size) : sign_extended(value, size);
   amount = bits < 64 ? make_constant(bits) : without_extension(amount, 1);
   Operation *operation = add_binary(DO_SHIFT, group, value, amount, is_short ? 4 : 8);
   if (group == GROUP_SHIFT_RIGHT && bits < 64)
      operation->width = width_of_number(mask_of(VG_MIN(operation->size, width_of(value))) >> bits);
   return value_made_by(operation);
}

/* Whether the low four bytes of the result depend only on those of the operands. */
static Bool can_work_on_four_bytes(const Operation *made) {
   if (made->kind == DO_SHIFT)
      return made->code == GROUP_SHIFT_LEFT && is_constant(made->right) &&
             constant_in(made->right) < 32;
   return made->kind == DO_ADDRESS || made->kind == DO_ARITHMETIC || made->kind == DO_MULTIPLY;
}

static Value on_four_bytes(Value value) {
   Operation *copy = add_operation(DO_NOTHING, 4);
   *copy = operations[value];
   copy->size = copy->width = 4;
   for (UInt index = 0; index < MOST_OPERANDS; index++)
      copy->operands[index] = without_extension(copy->operands[index], 4);
   return value_made_by(copy);
}

static Value add_extension(Value value, UInt size, Bool keeps_sign) {
   Operation *operation = add_binary(DO_EXTEND, keeps_sign, value, NO_VALUE, 8);
   operation->constant = size;
   operation->width = keeps_sign ? 8 : size;
   return value_made_by(operation);
}

Value zero_extended(Value value, UInt size) {
   if (width_of(value) > size)
      value = without_extension(value, size);
   if (width_of(value) <= size)
      return value;
   if (is_constant(value))
      return make_constant((Long)(constant_in(value) & mask_of(size)));
   if (size == 4 && can_work_on_four_bytes(&operations[value]))
      return on_four_bytes(value);
   return add_extension(value, size, False);
}

Value sign_extended(Value value, UInt size) {
   UInt unused_bits = 64 - 8 * size;
   if (size == 8 || width_of(value) < size)
      return value;
   if (is_constant(value))
      return make_constant((Long)((ULong)constant_in(value) << unused_bits) >> unused_bits);
   return add_extension(without_extension(value, size), size, True);
}

Value part_of(Value word, UInt offset) {
   return make_shift(GROUP_SHIFT_RIGHT, word, make_constant(8 * offset), 8);
}

Value with_part(Value word, Value part, UInt offset, UInt size) {
   if (!offset && width_of(word) <= size)
      return zero_extended(part, size);
   if (!offset && size < 4) {
      Operation *merge = add_binary(DO_MERGE, 0, word, without_extension(part, size), 8);
      merge->size = size;
      merge->width = width_of(word);
      return value_made_by(merge);
   }
   Value mask = make_constant((Long) ~(mask_of(size) << 8 * offset));
   Value rest = width_of(word) <= offset ? word : make_arithmetic(GROUP_AND, word, mask, 8);
   Value moved =
      make_shift(GROUP_SHIFT_LEFT, zero_extended(part, size), make_constant(8 * offset), 8);
   return make_arithmetic(GROUP_OR, rest, moved, 8);
}
