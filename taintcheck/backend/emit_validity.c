/* The code with which a quick block tests for unset bits, and leaves for its careful version. All
   but the tests lies in stubs. */
#include "amd64/unset_registers.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/trace_departures.h"
#include "backend/validity_steps.h"

enum { OP_OR_VECTORS = WITH_66 | 0x0FEB, OP_TEST_VECTORS = WITH_66 | 0x3817 };

Bool put_test_of_parts(ULong parts, UInt half) {
   UInt bits = parts >> 32 * half, size = bits >> 8 ? 4 : 1;
   if (!bits)
      return False;
   put_sized(&hot, OP_UNARY, size, GROUP_TEST, state_at(UNSET_SUMMARY + 4 * (Int)half));
   put_number(&hot, bits, size);
   return True;
}

/* No value is in a register yet, so the routine keeps none. */
void emit_enter(const Operation *operation) {
   RegisterParts read = constant_in(operation->first), overwritten = constant_in(operation->second);
   for (UInt half = 0; half < 2; half++) {
      if (!put_test_of_parts(read | overwritten, half))
         continue;
      put_jump(&hot, IF_NOT_EQUAL);
      aim_at_stub();
   }
   put_constant(&cold, RSI, read);
   put_constant(&cold, RDX, overwritten);
   put_constant(&cold, RCX, operation->constant);
   put_routine(&cold, GROUP_CALL, ADMIT_QUICK_BLOCK);
   put_jump_back();
   lose_to_call(CALLER_SAVED);
}

/* The last `or` is the widest, so its flags tell about all pieces. */
static void put_test_of_pieces(const TestPieces *all, Operand states) {
   for (const Piece *piece = all->pieces; piece < all->pieces + all->count; piece++) {
      states.address.displacement = piece->displacement;
      if (piece > all->pieces)
         put_sized(&hot, OP_ADD + 8 * GROUP_OR, piece->size, RAX, states);
      else if (piece->size < 4)
         put_instruction(&hot, OP_ZERO_EXTEND_BYTE + (piece->size == 2), 4, RAX, states);
      else
         put_instruction(&hot, OP_LOAD, piece->size, RAX, states);
   }
}

void emit_test_set(const Operation *operation) {
   Operand states = address_of(operation);
   if (test_pieces[operation->code].count > 1) {
      put_test_of_pieces(&test_pieces[operation->code], states);
   } else if (operation->size <= 8) {
      put_sized(&hot, OP_COMPARE_STORE, operation->size, ALWAYS_ZERO, states);
   } else {
      put_avx(&hot, OP_LOAD_VECTOR, SCRATCH_VECTOR, 0, states);
      states.address.displacement += 16;
      if (operation->size == 32)
         put_avx(&hot, OP_OR_VECTORS, SCRATCH_VECTOR, SCRATCH_VECTOR, states);
      put_avx(&hot, OP_TEST_VECTORS, SCRATCH_VECTOR, 0, direct(SCRATCH_VECTOR));
   }
   if (operation->way_out) {
      put_departure(operation, IF_NOT_EQUAL);
      return;
   }
   put_jump(&hot, IF_NOT_EQUAL);
   aim_at_stub();
}

/* The words of the guest state whose new values wait on the host's stack. */
static Int waiting[2 * GENERAL_REGISTERS + 8];
static UInt waiting_count;

/* Whether a later write of this stub needs what that word of the guest state holds now. */
static Bool is_read_later(const Operation *put) {
   for (const Operation *later = put + 1; later->kind == DO_PUT_ASIDE; later++) {
      const Operation *value = &operations[later->first];
      if (value->reg == NO_REGISTER && value->home == put->displacement)
         return True;
   }
   return False;
}

void emit_put_aside(const Operation *operation) {
   const Operation *value = &operations[operation->first];
   Operand target = state_at(operation->displacement);
   Bool must_wait = is_read_later(operation);
   if (is_immediate(operation->first, 8) && value->reg == NO_REGISTER && !must_wait) {
      put_stored_constant(&cold, target, 8, (Int)(value->constant + operation->constant));
      return;
   }
   UInt reg = value->reg == NO_REGISTER ? RAX : value->reg;
   load_value(&cold, reg, operation->first);
   if (operation->constant) {
      put_instruction(&cold, OP_LEA, 8, RAX, memory_at(reg, (Int)operation->constant));
      reg = RAX;
   }
   if (must_wait) {
      put_with_register(&cold, OP_PUSH, reg);
      waiting[waiting_count++] = operation->displacement;
   } else {
      put_instruction(&cold, OP_STORE, 8, reg, target);
   }
}

void emit_leave_aside(const Operation *operation) {
   while (waiting_count)
      put_instruction(&cold, OP_POP_TO_MEMORY, 4, 0, state_at(waiting[--waiting_count]));
   put_constant(&cold, RCX, operation->constant);
   put_routine(&cold, GROUP_JUMP, GO_CAREFULLY);
}

void begin_stubs_aside(void) { waiting_count = 0; }
