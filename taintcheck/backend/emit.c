/* Writes the machine code for each operation in turn. The code for integers and memory is here;
   emit_calls.c, emit_vectors.c and exits.c have the rest. */
#include "backend/emit.h"

#include "backend/output.h"
#include "backend/places.h"
#include "backend/recovery.h"
#include "backend/trace_departures.h"
#include "backend/verify.h"
#include "base/options.h"

/* The operation whose guard the processor's flags still hold, or NULL. */
static const Operation *flags_are_for;

static Bool has_same_comparison(const Operation *one, const Operation *other) {
   return one->left == other->left && one->right == other->right &&
          one->guard_size == other->guard_size && one->guard_tests_bits == other->guard_tests_bits;
}

static void put_comparison(const Operation *operation) {
   UInt size = operation->guard_size;
   Value right = operation->right;
   Bool tests_bits = operation->guard_tests_bits;
   Operand left = anywhere(operation->left);
   if (right == ZERO && is_direct(left) && !tests_bits) {
      put_sized(&hot, OP_TEST, size, left.reg, left);
   } else if (is_immediate(right, size) && tests_bits) {
      put_sized(&hot, OP_UNARY, size, GROUP_TEST, left);
      put_number(&hot, constant_in(right), VG_MIN(size, 4));
   } else if (is_immediate(right, size) && right != ZERO) {
      put_arithmetic(&hot, GROUP_COMPARE, size, left, (Int)constant_in(right));
   } else if (is_direct(left)) {
      put_sized(&hot, tests_bits ? OP_TEST : OP_COMPARE, size, left.reg, anywhere(right));
   } else {
      put_sized(&hot, tests_bits ? OP_TEST : OP_COMPARE_STORE, size, in_register(right), left);
   }
}

Condition emit_guard(const Operation *operation) {
   if (!flags_are_for || !has_same_comparison(flags_are_for, operation))
      put_comparison(operation);
   flags_are_for = operation;
   return operation->condition;
}

static void emit_address(const Operation *operation) {
   Operand sum = address_of(operation);
   put_instruction(&hot, OP_LEA, operation->size, result_register(), sum);
}

static Bool is_spare(const Operation *operation, Value value) {
   return operations[value].last_use == value_made_by(operation) &&
          operations[value].reg != NO_REGISTER && value != ZERO;
}

static void emit_arithmetic(const Operation *operation) {
   Value left = operation->left, right = operation->right;
   Bool multiplies = operation->kind == DO_MULTIPLY;
   if (is_immediate(right, operation->size) && multiplies) {
      Operand source = anywhere(left);
      put_instruction(&hot, OP_MULTIPLY_BY_CONSTANT, operation->size, result_register(), source);
      put_number(&hot, constant_in(right), sizeof(Int));
   } else if (is_immediate(right, operation->size)) {
      put_arithmetic(&hot, operation->code, operation->size, direct(register_starting_with(left)),
                     (Int)constant_in(right));
   } else {
      Bool swaps =
         operation->code != GROUP_SUB && !is_spare(operation, left) && is_spare(operation, right);
      Operand source = anywhere(swaps ? left : right);
      put_instruction(&hot, multiplies ? OP_MULTIPLY : OP_ADD + 8 * operation->code,
                      operation->size, register_starting_with(swaps ? right : left), source);
   }
}

static void emit_shift(const Operation *operation) {
   UInt group = operation->code, wide = operation->size == 8 ? WITH_W : 0;
   if (!is_constant(operation->right)) {
      UInt prefix = group == GROUP_SHIFT_LEFT    ? WITH_66
                    : group == GROUP_SHIFT_RIGHT ? WITH_F2
                                                 : WITH_F3;
      UInt amount = in_register(operation->right);
      Operand source = anywhere(operation->left);
      put_avx(&hot, OP_SHIFT_BY_REGISTER | prefix | wide, result_register(), amount, source);
      return;
   }
   if (group == GROUP_ROTATE_RIGHT) {
      Operand source = anywhere(operation->left);
      put_avx(&hot, OP_ROTATE_INTO | WITH_F2 | wide, result_register(), 0, source);
   } else {
      put_instruction(&hot, OP_SHIFT, operation->size, group,
                      direct(register_starting_with(operation->left)));
   }
   put_byte(&hot, constant_in(operation->right));
}

static void put_extension(UInt target, Operand source, UInt size, Bool keeps_sign) {
   if (size < 4 && keeps_sign)
      put_instruction(&hot, OP_SIGN_EXTEND_BYTE + (size == 2), 8, target, source);
   else if (size < 4)
      put_instruction(&hot, OP_ZERO_EXTEND_BYTE + (size == 2),
                      size == 1 && is_direct(source) ? 1 : 4, target, source);
   else
      put_instruction(&hot, keeps_sign ? OP_SIGN_EXTEND : OP_LOAD, keeps_sign ? 8 : size, target,
                      source);
}

static void emit_extension(const Operation *operation) {
   Operand source = anywhere(operation->left);
   put_extension(result_register(), source, operation->constant, operation->code);
}

static void emit_count(const Operation *operation) {
   Operand source = anywhere(operation->left);
   UInt target = result_register();
   put_byte(&hot, PREFIX_REP);
   put_instruction(&hot, operation->code, operation->size, target, source);
}

static void emit_merge(const Operation *operation) {
   Operand part = anywhere(operation->right);
   put_sized(&hot, OP_LOAD, operation->size, register_starting_with(operation->left), part);
}

static void emit_truth(const Operation *operation) {
   put_instruction(&hot, OP_SET_IF | emit_guard(operation), 1, 0, direct(RAX));
   put_extension(result_register(), direct(RAX), 1, False);
}

static void emit_choice(const Operation *operation) {
   Condition condition = emit_guard(operation);
   Bool swaps = !is_spare(operation, operation->second) && is_spare(operation, operation->first);
   Operand source = anywhere(swaps ? operation->second : operation->first);
   UInt target = register_starting_with(swaps ? operation->first : operation->second);
   if (operation->is_vector) {
      UChar *skip = begin_skip(&hot, condition ^ !swaps);
      put_avx(&hot, OP_LOAD_VECTOR, target, 0, source);
      end_skip(&hot, skip);
   } else {
      put_instruction(&hot, OP_MOVE_IF | (condition ^ swaps), 8, target, source);
   }
}

/* For the instruction that is put next. */
static void note_fault(const Operation *operation) {
   if (operation->way_out)
      note_departure_by_fault(operation);
   else
      note_fault_site(operation, hot.next);
}

static void emit_wide(const Operation *operation) {
   Operand right = anywhere(operation->right);
   load_value(&hot, RAX, operation->left);
   if (operation->first)
      load_value(&hot, RDX, operation->first);
   note_fault(operation);
   put_instruction(&hot, OP_UNARY, operation->size, operation->code, right);
}

static void emit_load(const Operation *operation) {
   Operand source = address_of(operation);
   UInt target = result_register();
   note_fault(operation);
   if (operation->is_vector)
      put_avx(&hot, vector_move(operation->size), target, 0, source);
   else
      put_extension(target, source, operation->size, operation->code);
}

/* NO_REGISTER if the instruction can hold the value itself. */
static UInt source_of_store(const Operation *operation) {
   Value value = operation->first;
   return is_immediate(value, operation->size) && operations[value].reg == NO_REGISTER
             ? NO_REGISTER
             : in_register(value);
}

static void put_store(const Operation *operation, Operand target, UInt source) {
   note_fault(operation);
   if (source == NO_REGISTER)
      put_stored_constant(&hot, target, operation->size, (Int)constant_in(operation->first));
   else if (operations[operation->first].is_vector)
      put_avx(&hot, vector_move(operation->size) + 1, source, 0, target);
   else
      put_sized(&hot, OP_STORE, operation->size, source, target);
}

static void emit_store(const Operation *operation) {
   UInt source = source_of_store(operation);
   put_store(operation, address_of(operation), source);
}

static void emit_put(const Operation *operation) {
   UInt source = source_of_store(operation);
   leave_state(operation->displacement, operation->size);
   put_store(operation, state_at(operation->displacement), source);
   note_stored(operation->first, operation->displacement);
}

static void emit_swap(const Operation *operation) {
   UInt source = in_register(operation->first);
   Operand target = address_of(operation);
   load_value(&hot, RAX, operation->second);
   note_fault(operation);
   put_byte(&hot, PREFIX_LOCK);
   put_sized(&hot, OP_COMPARE_AND_SWAP, operation->size, source, target);
}

static void emit_take(const Operation *operation) {
   put_instruction(&hot, OP_LOAD, 8, result_register(), direct(operation->code));
}

static void emit_fence(const Operation *operation) {
   (void)operation;
   put_instruction(&hot, OP_CONTROL, 4, GROUP_FENCE, direct(0));
}

static const struct {
   void (*emit)(const Operation *operation);
   Bool keeps_flags; /* apart from its guard */
} emitters[] = {
   [DO_ADDRESS] = {emit_address, True},
   [DO_ARITHMETIC] = {emit_arithmetic, False},
   [DO_MULTIPLY] = {emit_arithmetic, False},
   [DO_SHIFT] = {emit_shift, False},
   [DO_EXTEND] = {emit_extension, True},
   [DO_COUNT] = {emit_count, False},
   [DO_MERGE] = {emit_merge, True},
   [DO_COMPARE] = {emit_truth, True},
   [DO_CHOOSE] = {emit_choice, True},
   [DO_WIDE] = {emit_wide, False},
   [DO_TAKE] = {emit_take, True},
   [DO_VECTOR] = {emit_vector, False},
   [DO_PURE_CALL] = {emit_call, False},
   [DO_TEST_FLAGS] = {emit_flag_test, False},
   [DO_LOAD] = {emit_load, True},
   [DO_PUT] = {emit_put, True},
   [DO_STORE] = {emit_store, True},
   [DO_SWAP] = {emit_swap, False},
   [DO_FENCE] = {emit_fence, True},
   [DO_CHECK] = {emit_check, False},
   [DO_CHECK_ABOVE] = {emit_check, False},
   [DO_ENTER] = {emit_enter, False},
   [DO_TEST_SET] = {emit_test_set, False},
   [DO_PUT_ASIDE] = {emit_put_aside, True},
   [DO_LEAVE_ASIDE] = {emit_leave_aside, True},
   [DO_CALL] = {emit_call, False},
   [DO_VEX_CODE] = {emit_vex_call, False},
   [DO_EXIT] = {emit_exit, True},
};

void emit_operations(Addr ip) {
   find_last_uses();
   begin_places(&hot);
   begin_verifying_places();
   begin_stubs_aside();
   flags_are_for = NULL;
   for (Value value = FIRST_OPERATION; value < operation_count && !is_beyond_us; value++) {
      Operation *operation = &operations[value];
      if (operation->kind < DO_GET)
         continue;
      if (operation->sunk_until) {
         note_sunk_write(operation);
         continue;
      }
      begin_operation(operation);
      if (operation->kind == DO_GET)
         continue;
      const UChar *start = hot.next;
      emitters[operation->kind].emit(operation);
      end_operation();
      if (!emitters[operation->kind].keeps_flags)
         flags_are_for = NULL;
      is_beyond_us |= !has_room();
      if (UNLIKELY(options.verify_passes) && !is_beyond_us) {
         expect_no_slip("register allocation", ip, slip_in_places(value));
         expect_no_slip("encoding", ip, slip_in_code(value, start, hot.next));
      }
   }
}
