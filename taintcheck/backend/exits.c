/* The code that leads from block to block.

   A jump to a known address first goes to a stub, which asks the core for the target's code. The
   jump itself is then aimed there. A call of the program's is a call of the host's too, so that the
   processor predicts the return; the address that it is for lies above it on the host's stack. */
#include "backend/chained_exits.h"
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/trace_leaving.h"
#include "core/dispatch.h"

typedef struct __attribute__((packed)) {
   UChar call[3];
   UInt routine; /* the address of its address */
   Addr target;
   UShort distance_to_jump;
} ExitStub;

_Static_assert(__builtin_offsetof(ExitStub, target) == ROUTINE_CALL_LENGTH,
               "the routines read the target");

static void put_stub(Routine routine, Addr target) {
   aim_at_stub();
   put_routine(&cold, GROUP_CALL, routine);
   put_number(&cold, target, sizeof target);
}

void emit_entry(Addr ip) {
   put_instruction(&hot, OP_INDIRECT, 4, GROUP_DECREMENT,
                   state_at(offsetof(VexGuestAMD64State, host_EvC_COUNTER)));
   put_jump(&hot, IF_NEGATIVE);
   put_stub(END_OF_COUNT, ip);
   put_distance_to_jump();
}

/* For the jump or call that has just been put. */
static void chain_to(Addr target) {
   put_stub(CHAIN, target);
   put_distance_to_jump();
}

static void patch(ExitStub *stub, const UChar *target) {
   expect_of_core(stub->call[0] == OP_INDIRECT && stub->routine - (Addr)routines < sizeof routines,
                  "place_to_chain");
   UChar *end_of_jump = (UChar *)(stub + 1) - stub->distance_to_jump;
   Bool is_near = fits_int(target - end_of_jump);
   aim_jump(end_of_jump, is_near ? target : (UChar *)stub);
   stub->routine = (Addr)&routines[is_near ? CHAIN : LOOK_UP_FROM_STUB];
}

Bool is_chained_exit_before(const UChar *end_of_stub) {
   return ((const ExitStub *)end_of_stub - 1)->routine == (Addr)&routines[CHAIN];
}

ChainedExit chained_exit_before(UChar *end_of_stub) {
   ExitStub *stub = (ExitStub *)end_of_stub - 1;
   return (ChainedExit){stub, stub->target};
}

void on_chain(void *place, const UChar *block) { patch(place, block); }

void on_unchain(void *place) { patch(place, place); }

/* Compares `target` with the latest address in its set of the core's cache, and returns where the
   code for that address is noted. */
static Operand put_look_up(Assembler *code, UInt target) {
   Int cache = (Int)(Addr)fast_cache;
   put_avx(code, OP_ROTATE_INTO | WITH_F2, RAX, 0, direct(target));
   put_byte(code, FAST_CACHE_SET_BITS);
   put_instruction(code, OP_XOR, 4, RAX, direct(target));
   put_arithmetic(code, GROUP_AND, 4, direct(RAX), (1 << FAST_CACHE_SET_BITS) - 1);
   put_instruction(code, OP_SHIFT, 4, GROUP_SHIFT_LEFT, direct(RAX));
   put_byte(code, __builtin_ctz(sizeof *fast_cache));
   put_instruction(code, OP_COMPARE, 8, target, memory_at(RAX, cache));
   return memory_at(RAX, cache + (Int)offsetof(CachedBlock, code));
}

void put_indirect_jump(Assembler *code, UInt target, Bool is_return) {
   Operand found = {0};
   if (is_return)
      put_instruction(code, OP_COMPARE, 8, target, memory_at(RSP, 8));
   else
      found = put_look_up(code, target);
   UChar *skip = begin_skip(code, IF_NOT_EQUAL);
   if (is_return) {
      put_byte(code, OP_RETURN_AND_POP);
      put_number(code, 8, 2);
   } else {
      put_instruction(code, OP_INDIRECT, 4, GROUP_JUMP, found);
   }
   end_skip(code, skip);
   put_instruction(code, OP_LOAD, 8, RAX, direct(target));
   put_routine(code, GROUP_JUMP, LOOK_UP);
}

void put_return_address(Assembler *code, Addr ip) {
   if (fits_int((Long)ip)) {
      put_push(code, (Int)ip);
   } else {
      put_constant(code, RAX, ip);
      put_with_register(code, OP_PUSH, RAX);
   }
}

static void emit_guest_call(const Operation *exit) {
   put_return_address(&hot, exit->constant);
   if (is_constant(exit->first)) {
      put_byte(&hot, OP_CALL);
      put_number(&hot, 0, sizeof(Int));
      chain_to(constant_in(exit->first));
   } else {
      UInt target = in_register(exit->first);
      Operand code = put_look_up(&hot, target);
      put_jump(&hot, IF_NOT_EQUAL);
      aim_at_stub();
      put_instruction(&hot, OP_INDIRECT, 4, GROUP_CALL, code);
      put_instruction(&cold, OP_LOAD, 8, RAX, direct(target));
      put_routine(&cold, GROUP_CALL, LOOK_UP);
      put_jump_back();
   }
   put_jump(&hot, ALWAYS);
   chain_to(exit->constant);
}

static void emit_exit_to_core(const Operation *exit) {
   Assembler *code = exit->left ? &cold : &hot;
   if (exit->left) {
      put_jump(&hot, emit_guard(exit));
      aim_at_stub();
   }
   load_value(code, RAX, exit->first);
   put_instruction(code, OP_STORE, 8, RAX, state_at(REGISTER(RIP)));
   put_constant(code, RAX, exit->constant);
   put_routine(code, GROUP_JUMP, LEAVE);
}

void emit_exit(const Operation *operation) {
   if (operation->way_out && operation->left) {
      put_departure(operation, emit_guard(operation));
   } else if (operation->way_out) {
      put_end_of_trace(operation);
   } else if (operation->code == EXIT_TO_CORE) {
      emit_exit_to_core(operation);
   } else if (operation->code == EXIT_CALL) {
      emit_guest_call(operation);
   } else if (is_constant(operation->first)) {
      put_jump(&hot, operation->left ? emit_guard(operation) : ALWAYS);
      chain_to(constant_in(operation->first));
   } else {
      put_indirect_jump(&hot, in_register(operation->first), operation->code == EXIT_RETURN);
   }
}
