/* Writes the machine code for operations on vectors and floating-point numbers. */
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"

/* MXCSR with every exception masked, for each of VEX's rounding modes. */
static const UInt control_words[] = {0x1F80, 0x3F80, 0x5F80, 0x7F80};

/* Loading MXCSR is slow, and the mode is nearly always the one that it has. */
static void put_rounding(UInt mode, Bool restores) {
   Operand word = variable_at(control_words);
   word.address.index = restores ? NO_REGISTER : mode;
   word.address.scale = restores ? 0 : 2;
   put_instruction(&hot, OP_TEST, 4, mode, direct(mode));
   UChar *skip = begin_skip(&hot, IF_EQUAL);
   put_instruction(&hot, OP_CONTROL, 4, GROUP_LOAD_MXCSR, word);
   end_skip(&hot, skip);
}

static void emit_flags(const Operation *operation, UInt left, Operand right) {
   enum { ZERO_PARITY_AND_CARRY = 0x45 };
   put_avx(&hot, operation->code, left, 0, right);
   put_byte(&hot, OP_FLAGS_TO_AH);
   put_instruction(&hot, OP_SHIFT, 4, GROUP_SHIFT_RIGHT, direct(RAX));
   put_byte(&hot, 8);
   put_arithmetic(&hot, GROUP_AND, 4, direct(RAX), ZERO_PARITY_AND_CARRY);
   put_instruction(&hot, OP_LOAD, 4, result_register(), direct(RAX));
}

void emit_vector(const Operation *operation) {
   VectorForm form = operation->form;
   UInt left = operation->left ? in_register(operation->left) : 0;
   Operand right = form == FORM_PLAIN || form == FORM_ADDING
                      ? anywhere(operation->right)
                      : direct(in_register(operation->right));
   if (form == FORM_FLAGS) {
      emit_flags(operation, left, right);
      return;
   }
   if (operation->rounding) {
      load_value(&hot, RDX, operation->rounding);
      put_rounding(RDX, False);
   }
   UInt result = form == FORM_ADDING ? register_starting_with(operation->first) : result_register();
   if (form == FORM_REVERSED)
      put_avx(&hot, operation->code, right.reg, 0, direct(result));
   else if (form == FORM_SHIFT)
      put_avx(&hot, operation->code, operation->group, result, right);
   else
      put_avx(&hot, operation->code, result, left, right);
   if (operation->has_immediate)
      put_byte(&hot, operation->constant);
   if (operation->rounding)
      put_rounding(RDX, True);
}
