/* Carries out moves, arithmetic, shifts and tests on the model. */
#include "amd64/register_model.h"

#include "amd64/opcodes.h"
#include "amd64/unset_flags.h"
#include "core/flag_recipes.h"

/* One instruction on its way through the model. */
typedef struct {
   RegisterModel *model;
   const Instruction *found;
   Addr ip;
   MemoryReader read;
} Step;

static ULong mask_of(UInt size) { return ~0ULL >> (64 - 8 * size); }

static PartlyKnown cut(PartlyKnown number, UInt size) {
   return (PartlyKnown){number.value & mask_of(size), number.unset & mask_of(size)};
}

static PartlyKnown with_sign(PartlyKnown number, UInt size) {
   UInt unused = 64 - 8 * size;
   return (PartlyKnown){(Long)(number.value << unused) >> unused,
                        (Long)(number.unset << unused) >> unused};
}

void forget_flags(RegisterModel *model) {
   model->recipe = RECIPE_COPY;
   model->left = (PartlyKnown){0, 0xFFF};
   model->right = (PartlyKnown){0, 0};
}

void begin_model(RegisterModel *model, const PartlyKnown registers[GENERAL_REGISTERS]) {
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      model->registers[number] = registers[number];
   forget_flags(model);
}

PartlyKnown condition_in(const RegisterModel *model, UInt condition) {
   PartlyKnown left = model->left, right = model->right;
   return (PartlyKnown){
      amd64g_calculate_condition(condition, model->recipe, left.value, right.value, 0),
      unset_in_flags(model->recipe << RECIPE_SHIFT | condition, left.value, right.value, 0,
                     left.unset, right.unset)};
}

static UInt size_of_word(const Instruction *found) {
   return found->is_wide ? 8 : found->prefix == PREFIX_16_BITS ? 2 : 4;
}

/* With no REX, bytes 4 to 7 are the second bytes of the first four registers. */
static Bool is_second_byte(const Step *step, UInt reg, UInt size) {
   return size == 1 && !step->found->has_rex && reg >= RSP;
}

static PartlyKnown get(const Step *step, UInt reg, UInt size) {
   UInt shift = is_second_byte(step, reg, size) ? 8 : 0;
   PartlyKnown whole = step->model->registers[shift ? reg - RSP : reg];
   return cut((PartlyKnown){whole.value >> shift, whole.unset >> shift}, size);
}

static Bool put(const Step *step, UInt reg, UInt size, PartlyKnown number) {
   if (reg == NO_REGISTER)
      return False;
   UInt shift = is_second_byte(step, reg, size) ? 8 : 0;
   PartlyKnown *whole = &step->model->registers[shift ? reg - RSP : reg];
   ULong kept = size < 4 ? ~(mask_of(size) << shift) : 0;
   number = cut(number, size);
   *whole = (PartlyKnown){(whole->value & kept) | number.value << shift,
                          (whole->unset & kept) | number.unset << shift};
   return True;
}

/* False if it is not all set. */
static Bool find_address(const Step *step, Addr *addr) {
   const MemoryOperand *operand = &step->found->address;
   PartlyKnown base = operand->base <= R15 ? get(step, operand->base, 8) : (PartlyKnown){0, 0};
   PartlyKnown index = operand->index <= R15 ? get(step, operand->index, 8) : (PartlyKnown){0, 0};
   *addr = operand->base == RIP
              ? relative_address(step->found, step->ip)
              : base.value + (index.value << operand->scale) + operand->displacement;
   return !base.unset && !index.unset && !step->found->is_from_thread_pointer;
}

Bool address_in_model(RegisterModel *model, const Instruction *found, Addr ip, Addr *addr) {
   return found->has_memory && find_address(&(Step){model, found, ip, NULL}, addr);
}

/* The operand that may be in memory. */
static Bool get_other(const Step *step, UInt size, PartlyKnown *number) {
   Addr addr = 0;
   if (step->found->has_memory)
      return find_address(step, &addr) && step->read(addr, size, number);
   *number = get(step, step->found->direct, size);
   return True;
}

static PartlyKnown result_of(UInt operation, PartlyKnown left, PartlyKnown right) {
   ULong unset = left.unset | right.unset;
   switch (operation) {
   case GROUP_AND:
      return (PartlyKnown){left.value & right.value,
                           unset & (left.value | left.unset) & (right.value | right.unset)};
   case GROUP_OR:
      return (PartlyKnown){left.value | right.value,
                           unset & ~(left.value & ~left.unset) & ~(right.value & ~right.unset)};
   case GROUP_XOR:
      return (PartlyKnown){left.value ^ right.value, unset};
   default:
      return (PartlyKnown){operation == GROUP_ADD ? left.value + right.value
                                                  : left.value - right.value,
                           unset | -unset};
   }
}

/* For `test`, which is an `and` with no result. */
enum { ONLY_TEST = 8 };

/* `target` is the register that gets the result, or NO_REGISTER for memory. */
static Bool calculate(const Step *step, UInt operation, UInt target, UInt size, PartlyKnown left,
                      PartlyKnown right) {
   RegisterModel *model = step->model;
   Bool uses_carry = operation > GROUP_OR && operation < GROUP_AND;
   Bool is_sum = operation == GROUP_ADD || operation == GROUP_SUB || operation == GROUP_COMPARE;
   PartlyKnown result = result_of(operation == ONLY_TEST ? GROUP_AND : operation, left, right);
   if (uses_carry || (operation < GROUP_COMPARE && !put(step, target, size, result)))
      return False;
   model->recipe = (!is_sum                  ? RECIPE_LOGIC
                    : operation == GROUP_ADD ? RECIPE_ADD
                                             : RECIPE_SUB) +
                   __builtin_ctz(size);
   model->left = cut(is_sum ? left : result, size);
   model->right = is_sum ? cut(right, size) : (PartlyKnown){0, 0};
   return True;
}

static PartlyKnown constant_in(const Step *step) { return (PartlyKnown){step->found->constant, 0}; }

/* The first 64 opcodes are eight operations, in six forms each. */
static Bool model_first_opcodes(const Step *step, UInt size) {
   const Instruction *found = step->found;
   UInt operation = found->opcode / 8, form = found->opcode % 8;
   if (form >= 4)
      return calculate(step, operation, RAX, size, get(step, RAX, size), constant_in(step));
   PartlyKnown own = get(step, found->reg, size), other;
   if (!get_other(step, size, &other))
      return False;
   if (operation == GROUP_XOR && found->reg == found->direct)
      own = other = (PartlyKnown){0, 0};
   return form < 2 ? calculate(step, operation, found->direct, size, other, own)
                   : calculate(step, operation, found->reg, size, own, other);
}

static Bool model_shift(const Step *step, UInt size) {
   const Instruction *found = step->found;
   UInt operation = found->reg % 8, bits = found->constant & (size == 8 ? 63 : 31);
   if (found->has_memory || !bits ||
       (operation != GROUP_SHIFT_LEFT && operation != GROUP_SHIFT_RIGHT))
      return False;
   PartlyKnown old = get(step, found->direct, size);
   PartlyKnown result = operation == GROUP_SHIFT_LEFT
                           ? (PartlyKnown){old.value << bits, old.unset << bits}
                           : (PartlyKnown){old.value >> bits, old.unset >> bits};
   forget_flags(step->model);
   return put(step, found->direct, size, result);
}

static Bool model_load(const Step *step, UInt size, UInt size_read, Bool keeps_sign) {
   PartlyKnown number;
   return get_other(step, size_read, &number) &&
          put(step, step->found->reg, size, keeps_sign ? with_sign(number, size_read) : number);
}

static Bool model_conditional(const Step *step) {
   const Instruction *found = step->found;
   UInt family = found->opcode & ~0xFU, size = size_of_word(found);
   if (family != OP_SET_IF && family != OP_MOVE_IF)
      return False;
   PartlyKnown holds = condition_in(step->model, found->opcode & 0xF), other;
   if (family == OP_SET_IF)
      return put(step, found->direct, 1, holds);
   return !holds.unset && get_other(step, size, &other) &&
          put(step, found->reg, size, holds.value ? other : get(step, found->reg, size));
}

static Bool model_pop(const Step *step) {
   PartlyKnown *stack_pointer = &step->model->registers[RSP], number;
   if (step->found->prefix || !step->read(stack_pointer->value, sizeof(Addr), &number))
      return False;
   stack_pointer->value += sizeof(Addr);
   return put(step, step->found->reg, sizeof(Addr), number);
}

Bool model_instruction(RegisterModel *model, const Instruction *found, Addr ip, MemoryReader read) {
   const Step *step = &(Step){model, found, ip, read};
   UInt opcode = found->opcode, word = size_of_word(found), size = opcode % 2 ? word : 1;
   PartlyKnown other = {0, 0};
   switch (opcode) {
   case 0 ... 0x3F:
      return model_first_opcodes(step, size);
   case OP_ARITHMETIC_BYTE:
   case OP_ARITHMETIC:
   case OP_ARITHMETIC_SMALL:
      return get_other(step, size, &other) &&
             calculate(step, found->reg % 8, found->direct, size, other, constant_in(step));
   case OP_TEST_BYTE:
   case OP_TEST:
      return get_other(step, size, &other) &&
             calculate(step, ONLY_TEST, NO_REGISTER, size, other, get(step, found->reg, size));
   case OP_TEST_AL:
   case OP_TEST_AL + 1:
      return calculate(step, ONLY_TEST, NO_REGISTER, size, get(step, RAX, size), constant_in(step));
   case OP_UNARY_BYTE:
   case OP_UNARY:
      return found->reg % 8 == GROUP_TEST && get_other(step, size, &other) &&
             calculate(step, ONLY_TEST, NO_REGISTER, size, other, constant_in(step));
   case OP_SHIFT_BYTE:
   case OP_SHIFT:
      return model_shift(step, size);
   case OP_STORE_BYTE:
   case OP_STORE:
      return put(step, found->direct, size, get(step, found->reg, size));
   case OP_LOAD_BYTE:
   case OP_LOAD:
      return model_load(step, size, size, False);
   case OP_ZERO_EXTEND_BYTE:
   case OP_ZERO_EXTEND_SHORT:
   case OP_SIGN_EXTEND_BYTE:
   case OP_SIGN_EXTEND_SHORT:
      return model_load(step, word, 1 + opcode % 2, opcode >= OP_SIGN_EXTEND_BYTE);
   case OP_SIGN_EXTEND:
      return found->is_wide && model_load(step, word, 4, True);
   case OP_SET_REGISTER:
      return put(step, found->reg, word, constant_in(step));
   case OP_STORE_CONSTANT:
      return found->reg % 8 == 0 && put(step, found->direct, size, constant_in(step));
   case OP_LEA:
      return find_address(step, (Addr *)&other.value) && put(step, found->reg, word, other);
   case OP_POP:
      return model_pop(step);
   case OP_NOP:
   case OP_END_BRANCH:
      return True;
   case OP_LONG_NOP: /* with a displacement, it may call a service of ours */
      return !found->address.displacement;
   default:
      return model_conditional(step);
   }
}
