/* The code for checks and calls. A call that seldom happens is made from a stub, which keeps the
   registers, so the code around it pays nothing. */
#include "backend/emit.h"
#include "backend/output.h"
#include "backend/places.h"
#include "backend/runtime.h"
#include "backend/trace_departures.h"

#include "pub_tool_libcbase.h"

static void put_ip(Addr ip) {
   if (ip && fits_int((Long)ip)) {
      put_stored_constant(&cold, state_at(REGISTER(RIP)), 8, (Int)ip);
   } else if (ip) {
      put_constant(&cold, RAX, ip);
      put_instruction(&cold, OP_STORE, 8, RAX, state_at(REGISTER(RIP)));
   }
}

static Operand entry_at(UInt mark, Int offset) {
   Operand entry = memory_at(mark, offset);
   entry.segment = PREFIX_GS;
   entry.has_short_address = True;
   return entry;
}

/* See marks/table.h. Leaves in `room` how far the access ends above the area: 0 or less. */
static void put_whole_check(const Operation *check, Operand address, UInt mark, UInt room) {
   Operand sum = address;
   sum.address.displacement += check->is_above_floor ? (Int)check->code : -check->also_below;
   Bool is_full = sum.address.base != NO_REGISTER && sum.address.index != NO_REGISTER;
   if (!is_full)
      *(sum.address.base == NO_REGISTER ? &sum.address.base : &sum.address.index) = mark;
   put_instruction(&hot, OP_LEA, 8, room, sum);
   if (is_full && mark != ALWAYS_ZERO)
      put_instruction(&hot, OP_ADD, 8, room, direct(mark));
   if (check->is_above_floor) {
      put_instruction(&hot, OP_SUB, 8, room, entry_at(mark, 8));
      return;
   }
   put_instruction(&hot, OP_COMPARE_STORE, 8, room, entry_at(mark, 0));
   /* This short jump lands on the long one, with the flags that make it jump too. */
   UChar *skip = begin_skip(&hot, IF_GREATER);
   put_arithmetic(&hot, GROUP_ADD, 8, direct(room), (Int)check->code + check->also_below);
   put_instruction(&hot, OP_SUB, 8, room, entry_at(mark, 8));
   end_skip(&hot, skip);
}

void emit_check(const Operation *operation) {
   enum { NO_ROOM = 0x7FFFFFFF };
   Operand address = address_of(operation);
   UInt room = RDX;
   if (operation->kind == DO_CHECK_ABOVE) {
      put_arithmetic(&hot, GROUP_COMPARE, 8, anywhere(operation->second), -(Int)operation->code);
   } else {
      UInt mark = in_register(operation->first);
      room = operation->last_use ? separate_register() : RDX;
      put_whole_check(operation, address, mark, room);
   }
   if (operation->way_out) {
      put_departure(operation, IF_GREATER);
      return;
   }
   put_jump(&hot, IF_GREATER);
   aim_at_stub();
   put_ip(operation->ip);
   put_instruction(&cold, OP_LEA, 8, RAX, address);
   load_value(&cold, RDX, operation->first);
   put_push(&cold, (Int)operation->constant);
   Bool has_vectors = registers_at_risk() >> FIRST_VECTOR != 0;
   put_routine(&cold, GROUP_CALL, has_vectors ? FAIL_CHECK_WITH_VECTORS : FAIL_CHECK);
   /* The checks that rest on this one must fail too. */
   if (room != RDX)
      put_constant(&cold, room, NO_ROOM);
   put_jump_back();
}

/* A parallel move: an argument's register may still hold another argument. RAX breaks a cycle. */
static void put_arguments(Assembler *code, const Operation *call) {
   UChar sources[MOST_ARGUMENTS];
   UInt waiting = 0;
   for (UInt index = 0; index < MOST_ARGUMENTS; index++) {
      sources[index] = operations[call->arguments[index]].reg;
      if (sources[index] != NO_REGISTER && sources[index] != argument_register(index))
         waiting |= 1U << index;
   }
   while (waiting) {
      UInt needed = 0, ready = 0;
      for (UInt rest = waiting; rest; rest &= rest - 1)
         needed |= 1U << sources[__builtin_ctz(rest)];
      for (UInt rest = waiting; rest; rest &= rest - 1)
         ready |= needed >> argument_register(__builtin_ctz(rest)) & 1 ? 0 : rest & -rest;
      UInt index = __builtin_ctz(ready ? ready : waiting), target = argument_register(index);
      if (!ready)
         put_instruction(code, OP_LOAD, 8, RAX, direct(target));
      put_instruction(code, OP_LOAD, 8, target, direct(sources[index]));
      waiting &= ~(1U << index);
      for (UInt other = 0; other < MOST_ARGUMENTS; other++)
         sources[other] = sources[other] == target ? RAX : sources[other];
   }
   for (UInt index = 0; index < MOST_ARGUMENTS; index++)
      if (call->arguments[index] && sources[index] == NO_REGISTER)
         load_value(code, argument_register(index), call->arguments[index]);
}

static void put_call(Assembler *code, const Operation *call) {
   put_arguments(code, call);
   put_constant(code, RAX, call->constant);
   put_instruction(code, OP_INDIRECT, 4, GROUP_CALL, direct(RAX));
}

/* The stack stays aligned to 16 bytes. */
static void put_saves(RegisterSet registers, Bool restores) {
   Int size = 0;
   for (RegisterSet rest = registers; rest; rest &= rest - 1)
      size += __builtin_ctz(rest) < FIRST_VECTOR ? 8 : 16;
   if (size && !restores)
      put_arithmetic(&cold, GROUP_SUB, 8, direct(RSP), VG_ROUNDUP(size, 16));
   for (Int offset = 0; registers; registers &= registers - 1) {
      UInt slot = __builtin_ctz(registers);
      if (slot < FIRST_VECTOR)
         put_instruction(&cold, restores ? OP_LOAD : OP_STORE, 8, slot, memory_at(RSP, offset));
      else
         put_avx(&cold, restores ? OP_LOAD_VECTOR : OP_STORE_VECTOR, slot - FIRST_VECTOR, 0,
                 memory_at(RSP, offset));
      offset += slot < FIRST_VECTOR ? 8 : 16;
   }
   if (size && restores)
      put_arithmetic(&cold, GROUP_ADD, 8, direct(RSP), VG_ROUNDUP(size, 16));
}

void put_call_in_stub(const Operation *call) {
   put_saves(registers_at_risk(), False);
   put_call(&cold, call);
   put_saves(registers_at_risk(), True);
   put_jump_back();
}

void emit_call(const Operation *operation) {
   if (operation->touches_state)
      leave_state(0, sizeof(Registers));
   if (operation->left) {
      put_jump(&hot, emit_guard(operation));
      aim_at_stub();
      put_ip(operation->ip);
      put_call_in_stub(operation);
      return;
   }
   save_from_call();
   put_call(&hot, operation);
   lose_to_call(CALLER_SAVED);
   if (operation->last_use)
      put_instruction(&hot, OP_LOAD, 8, result_register(), direct(RAX));
}

void emit_vex_call(const Operation *operation) {
   (void)operation;
   put_instruction(&hot, OP_LEA, 8, RBP, state_at(0));
   put_with_register(&hot, OP_PUSH, RBP);
   put_byte(&hot, OP_CALL);
   put_number(&hot, 0, sizeof(Int));
   aim_at_vex_code();
   /* VEX's code keeps no register. Only constants live across it, and those are made again. */
   lose_to_call(~0U);
}
