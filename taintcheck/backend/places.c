/* Allocates registers in one pass. When none is free, the value that is needed longest gives way.
 */
#include "backend/places.h"

#include "backend/output.h"

#include "pub_tool_libcbase.h"

#include "libvex.h"

#define CALLEE_SAVED (1U << RBX | 1U << R14 | 1U << R15)
#define VECTORS 0xFFFE0000U
#define INTEGERS ((CALLER_SAVED | CALLEE_SAVED) & ~VECTORS)

/* The core keeps room for spills after the guest state and its two shadows. */
enum {
   FIRST_SPILL = 3 * sizeof(VexGuestAMD64State),
   SPILLS_END = FIRST_SPILL + LibVEX_N_SPILL_BYTES
};

static Assembler *out;
static Operation *current;
static Value now;
static Value holders[2 * FIRST_VECTOR];
static RegisterSet occupied, locked;
static UInt next_spill;
/* The values whose home may be in the guest state. */
static Value lodgers[MOST_OPERATIONS];
static UInt lodger_count;

Operand state_at(Int offset) {
   Int size = sizeof(VexGuestAMD64State);
   return offset < size ? memory_at(STATE_BASE, offset - BASE_BIAS)
                        : memory_at(MARKS_BASE, offset - size - BASE_BIAS);
}

void begin_places(Assembler *code) {
   out = code;
   occupied = locked = lodger_count = 0;
   next_spill = FIRST_SPILL;
   operations[ZERO].reg = ALWAYS_ZERO;
}

static UInt slot_of(const Operation *value) { return value->reg + FIRST_VECTOR * value->is_vector; }
static UInt size_at_home(const Operation *value) { return value->is_vector ? 16 : 8; }
static Bool lives_on(const Operation *value) { return value->last_use > now; }

static Bool can_be_made_again(Value value) { return value < FIRST_OPERATION || is_constant(value); }

static void release(Operation *value) {
   if (value->reg == NO_REGISTER || value == &operations[ZERO])
      return;
   occupied &= ~(1U << slot_of(value));
   value->reg = NO_REGISTER;
}

static UInt occupy(UInt slot, Value value) {
   occupied |= 1U << slot;
   locked |= 1U << slot;
   holders[slot] = value;
   return operations[value].reg = slot % FIRST_VECTOR;
}

static void move(Assembler *code, Bool is_vector, Bool stores, UInt reg, Operand other) {
   if (is_vector)
      put_avx(code, stores ? OP_STORE_VECTOR : OP_LOAD_VECTOR, reg, 0, other);
   else
      put_instruction(code, stores ? OP_STORE : OP_LOAD, 8, reg, other);
}

void load_value(Assembler *code, UInt reg, Value value) {
   const Operation *made = &operations[value];
   if (made->reg == reg)
      return;
   if (value == ZERO_VECTOR)
      put_avx(code, OP_XOR_VECTORS, reg, reg, direct(reg));
   else if (made->reg != NO_REGISTER)
      move(code, made->is_vector, False, reg, direct(made->reg));
   else if (value == GUEST_STATE)
      put_instruction(code, OP_LEA, 8, reg, state_at(0));
   else if (made->kind == DO_CONSTANT)
      put_listed_constant(code, reg, made->constant);
   else
      move(code, made->is_vector, False, reg, state_at(made->home));
}

static void spill(Operation *value, UInt reg) {
   UInt size = size_at_home(value);
   value->home = VG_ROUNDUP(next_spill, size);
   next_spill = value->home + size;
   is_beyond_us |= next_spill > SPILLS_END;
   move(out, value->is_vector, True, reg, state_at(value->home));
}

static Bool needs_spill(Value value) {
   return !operations[value].home && !can_be_made_again(value);
}

/* A trace is long, and keeps many values only for its ways out. Returns those of `choices` that its
   code needs last. */
static RegisterSet needed_last(RegisterSet choices) {
   enum { HORIZON = 200 };
   const Operation *end = &operations[VG_MIN((UInt)now + HORIZON, operation_count)];
   for (const Operation *later = current + 1; later < end; later++) {
      for (UInt index = 0; later->kind > DO_GET && !later->sunk_until && index < MOST_OPERANDS;
           index++) {
         const Operation *operand = &operations[later->operands[index]];
         RegisterSet rest =
            operand->reg == NO_REGISTER ? choices : choices & ~(1U << slot_of(operand));
         if (!rest)
            return choices;
         choices = rest;
      }
   }
   return choices;
}

static UInt free_slot(Bool is_vector) {
   RegisterSet choices = (is_vector ? VECTORS : INTEGERS) & ~locked;
   if (choices & ~occupied)
      return __builtin_ctz(choices & ~occupied);
   if (is_in_trace)
      choices = needed_last(choices);
   UInt victim = 0, best = 0;
   for (; choices; choices &= choices - 1) {
      Value value = holders[__builtin_ctz(choices)];
      UInt merit = operations[value].last_use + (needs_spill(value) ? 0 : MOST_OPERATIONS);
      if (merit > best)
         victim = __builtin_ctz(choices), best = merit;
   }
   Operation *value = &operations[holders[victim]];
   if (needs_spill(holders[victim]))
      spill(value, value->reg);
   release(value);
   return victim;
}

static void lock(const Operation *value) {
   if (value->reg != NO_REGISTER)
      locked |= 1U << slot_of(value);
}

void note_stored(Value value, Int offset) {
   if (needs_spill(value) && operations[value].last_use > now) {
      operations[value].home = offset;
      lodgers[lodger_count++] = value;
   }
}

void begin_operation(Operation *operation) {
   current = operation;
   now = value_made_by(operation);
   locked = 0;
   if (operation->kind == DO_GET)
      note_stored(now, operation->displacement);
}

static void release_last_uses(void) {
   for (RegisterSet rest = occupied; rest; rest &= rest - 1) {
      Operation *value = &operations[holders[__builtin_ctz(rest)]];
      if (!lives_on(value))
         release(value);
   }
}

void end_operation(void) { release_last_uses(); }

UInt in_register(Value value) {
   Operation *made = &operations[value];
   if (made->reg == NO_REGISTER) {
      UInt slot = free_slot(made->is_vector);
      load_value(out, slot % FIRST_VECTOR, value);
      occupy(slot, value);
   }
   lock(made);
   return made->reg;
}

Operand anywhere(Value value) {
   const Operation *made = &operations[value];
   if (made->reg == NO_REGISTER && made->home && !lives_on(made))
      return state_at(made->home);
   return direct(in_register(value));
}

Operand address_of(const Operation *operation) {
   Operand operand = memory_at(operation->base ? in_register(operation->base) : NO_REGISTER,
                               operation->displacement);
   operand.address.index = operation->index ? in_register(operation->index) : NO_REGISTER;
   operand.address.scale = operation->scale;
   operand.segment = operation->segment;
   return operand;
}

UInt separate_register(void) { return occupy(free_slot(current->is_vector), now); }

UInt result_register(void) {
   release_last_uses();
   locked &= occupied;
   return separate_register();
}

UInt register_starting_with(Value value) {
   Operation *made = &operations[value];
   if (made->reg != NO_REGISTER && value != ZERO && !lives_on(made)) {
      UInt slot = slot_of(made);
      release(made);
      return occupy(slot, now);
   }
   /* A later operation will need the value too, so load it once and copy it from there. */
   if (made->home && lives_on(made))
      in_register(value);
   lock(made);
   UInt reg = separate_register();
   load_value(out, reg, value);
   return reg;
}

/* Moves a value away from its home in the guest state, which is about to be overwritten. It takes
   no register from another value, since that one's home may be about to change too. */
static void move_out(Value value) {
   Operation *made = &operations[value];
   RegisterSet unused = (made->is_vector ? VECTORS : INTEGERS) & ~occupied;
   if (made->reg == NO_REGISTER && !unused) {
      UInt scratch = made->is_vector ? SCRATCH_VECTOR : RAX;
      load_value(out, scratch, value);
      spill(made, scratch);
      return;
   }
   if (made->reg == NO_REGISTER) {
      RegisterSet were_locked = locked;
      load_value(out, __builtin_ctz(unused) % FIRST_VECTOR, value);
      occupy(__builtin_ctz(unused), value);
      locked = were_locked;
   }
   made->home = 0;
}

void leave_state(Int offset, UInt size) {
   for (UInt index = lodger_count; index-- > 0;) {
      const Operation *value = &operations[lodgers[index]];
      Bool is_hit = value->home < offset + size && value->home + size_at_home(value) > (UInt)offset;
      if (is_hit && lives_on(value))
         move_out(lodgers[index]);
      if (is_hit || !lives_on(value))
         lodgers[index] = lodgers[--lodger_count];
   }
}

RegisterSet registers_at_risk(void) {
   RegisterSet result = 0;
   for (RegisterSet rest = occupied & CALLER_SAVED; rest; rest &= rest - 1)
      if (lives_on(&operations[holders[__builtin_ctz(rest)]]))
         result |= rest & -rest;
   return result;
}

void save_from_call(void) {
   for (RegisterSet rest = registers_at_risk(); rest; rest &= rest - 1) {
      Value value = holders[__builtin_ctz(rest)];
      Operation *made = &operations[value];
      RegisterSet safe = made->is_vector ? 0 : CALLEE_SAVED & ~occupied;
      if (needs_spill(value) && safe) {
         load_value(out, __builtin_ctz(safe), value);
         release(made);
         occupy(__builtin_ctz(safe), value);
      } else if (needs_spill(value)) {
         spill(made, made->reg);
      }
   }
}

void lose_to_call(RegisterSet spoilt) {
   for (RegisterSet rest = occupied & spoilt; rest; rest &= rest - 1)
      release(&operations[holders[__builtin_ctz(rest)]]);
   locked = 0;
}
