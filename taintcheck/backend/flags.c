/* Tests the program's condition flags with no call. VEX's helper works out all six flags to test
   one. Nearly always a comparison or a logical operation has set them, and then comparing its
   operands on the host gives the same flags. */
#include "backend/flags.h"

#include "backend/conditions.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "core/flag_recipes.h"

enum { CONDITION, RECIPE, LEFT, RIGHT, ARGUMENT_COUNT = 5 };

/* For each recipe, the factors that move its operands to the top of a word, so that one comparison
   serves for all sizes. A left factor of 0 leaves the recipe to VEX's helper. */
#define FACTORS_BY_SIZE 1ULL << 56, 1ULL << 48, 1ULL << 32, 1
static const ULong left_factors[256] = {
   [RECIPE_SUB] = FACTORS_BY_SIZE, [RECIPE_LOGIC] = FACTORS_BY_SIZE};
static const ULong right_factors[256] = {[RECIPE_SUB] = FACTORS_BY_SIZE};

Value make_flag_test(const Value *arguments) {
   Condition condition = constant_in(arguments[CONDITION]);
   /* Parity is that of the lowest byte, which does not stay the lowest. */
   if (!is_constant(arguments[CONDITION]) || condition / 2 == IF_EVEN / 2)
      return NO_VALUE;
   if (is_constant(arguments[RECIPE])) {
      UChar recipe = constant_in(arguments[RECIPE]);
      if (!left_factors[recipe])
         return NO_VALUE;
      UInt size = 8 - __builtin_ctzll(left_factors[recipe]) / 8;
      return make_comparison(condition, arguments[LEFT],
                             right_factors[recipe] ? arguments[RIGHT] : ZERO, size);
   }
   Operation *test = add_operation(DO_TEST_FLAGS, 8);
   __builtin_memcpy(test->arguments, arguments, ARGUMENT_COUNT * sizeof *arguments);
   test->constant = (Long)amd64g_calculate_condition;
   test->width = 1;
   return value_made_by(test);
}

static void put_factor(UInt target, const ULong *factors) {
   Operand factor = memory_at(NO_REGISTER, (Int)(Addr)factors);
   factor.address.index = RDX;
   factor.address.scale = 3;
   put_instruction(&hot, OP_LOAD, 8, target, factor);
}

void emit_flag_test(const Operation *operation) {
   const Value *arguments = operation->arguments;
   Operand left = anywhere(arguments[LEFT]), right = anywhere(arguments[RIGHT]);
   load_value(&hot, RDX, arguments[RECIPE]);
   put_instruction(&hot, OP_ZERO_EXTEND_BYTE, 4, RDX, direct(RDX));
   put_factor(RAX, left_factors);
   put_instruction(&hot, OP_TEST, 8, RAX, direct(RAX));
   put_jump(&hot, IF_EQUAL);
   aim_at_stub();
   put_factor(RDX, right_factors);
   put_instruction(&hot, OP_MULTIPLY, 8, RAX, left);
   put_instruction(&hot, OP_MULTIPLY, 8, RDX, right);
   put_instruction(&hot, OP_COMPARE, 8, RAX, direct(RDX));
   put_instruction(&hot, OP_SET_IF | constant_in(arguments[CONDITION]), 1, 0, direct(RAX));
   put_call_in_stub(operation);
   put_instruction(&hot, OP_ZERO_EXTEND_BYTE, 4, result_register(), direct(RAX));
}
