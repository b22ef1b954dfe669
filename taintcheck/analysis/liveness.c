/* Knows only the commonest instructions, and takes any other to read everything. */
#include "analysis/liveness.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

enum { GROUP_ADD_WITH_CARRY = 2, GROUP_SUB_WITH_BORROW = 3, GROUP_NOT = 2 };

#define EVERYTHING (ALL_REGISTERS | ALL_FLAGS)
#define ALL_MARKS (0xFFFFULL << FIRST_MARK_BIT)

typedef struct {
   LiveSet reads, sets;
} Effect;

static LiveSet value_bit(UInt reg) { return reg <= R15 ? 1ULL << reg : 0; }
static LiveSet both_bits(UInt reg) { return value_bit(reg) | value_bit(reg) << FIRST_MARK_BIT; }

/* A narrow operand has no mark. With no REX, bytes 4 to 7 lie in the first four registers. */
static LiveSet source(const Instruction *found, UInt reg, Bool is_byte) {
   if (is_byte)
      return value_bit(!found->has_rex && reg < 8 ? reg % 4 : reg);
   return found->is_wide ? both_bits(reg) : value_bit(reg);
}

/* Writing one or two bytes keeps the rest of the register, and its mark. */
static Effect writing(const Instruction *found, UInt reg, Bool is_byte, LiveSet reads) {
   if (is_byte || found->prefix == PREFIX_16_BITS)
      return (Effect){reads | source(found, reg, is_byte), 0};
   return (Effect){reads, both_bits(reg)};
}

/* `target` is both read and written, unless the operation is a comparison. */
static Effect arithmetic(const Instruction *found, UInt operation, UInt target, UInt other,
                         Bool is_byte) {
   LiveSet reads = source(found, target, is_byte) | source(found, other, is_byte);
   if (operation == GROUP_XOR && target == other && found->prefix != PREFIX_16_BITS && !is_byte)
      reads = 0;
   /* Only a comparison of two pointers can change their marks. */
   if (operation == GROUP_COMPARE && other == NO_REGISTER && !found->has_memory)
      reads &= ~ALL_MARKS;
   Effect effect =
      operation == GROUP_COMPARE ? (Effect){reads, 0} : writing(found, target, is_byte, reads);
   if (operation == GROUP_ADD_WITH_CARRY || operation == GROUP_SUB_WITH_BORROW)
      effect.reads |= ALL_FLAGS;
   effect.sets |= ALL_FLAGS;
   return effect;
}

/* The first 64 opcodes are eight operations, in six forms each. */
static Effect first_opcodes(const Instruction *found) {
   UInt operation = found->opcode / 8, form = found->opcode % 8;
   Bool is_byte = form % 2 == 0;
   if (form >= 4)
      return arithmetic(found, operation, RAX, NO_REGISTER, is_byte);
   return form < 2 ? arithmetic(found, operation, found->direct, found->reg, is_byte)
                   : arithmetic(found, operation, found->reg, found->direct, is_byte);
}

static Effect test_of(const Instruction *found, UInt one, UInt other) {
   Bool is_byte = found->opcode % 2 == 0;
   LiveSet reads = source(found, one, is_byte) | source(found, other, is_byte);
   return (Effect){reads & ~ALL_MARKS, ALL_FLAGS};
}

static Effect setting_flags(Effect effect) {
   return (Effect){effect.reads, effect.sets | ALL_FLAGS};
}

static Effect changing(const Instruction *found, LiveSet also_reads) {
   Bool is_byte = found->opcode % 2 == 0;
   return writing(found, found->direct, is_byte,
                  source(found, found->direct, is_byte) | also_reads);
}

static Effect shift(const Instruction *found) {
   Bool is_by_register = found->opcode >= OP_LAST_SHORT_SHIFT - 1;
   Bool is_plain = found->reg % 8 >= GROUP_SHIFT_LEFT && !is_by_register &&
                   (found->opcode >= OP_FIRST_SHORT_SHIFT || found->constant % 32 != 0);
   return is_plain ? setting_flags(changing(found, 0))
                   : changing(found, value_bit(RCX) | ALL_FLAGS);
}

static Effect unary(const Instruction *found) {
   UInt operation = found->reg % 8;
   if (operation == GROUP_TEST)
      return test_of(found, found->direct, NO_REGISTER);
   if (operation == GROUP_NEGATE)
      return setting_flags(changing(found, 0));
   return operation == GROUP_NOT ? changing(found, 0) : (Effect){EVERYTHING, 0};
}

static Effect by_family(const Instruction *found) {
   UInt family = found->opcode & ~0xFU;
   LiveSet both = source(found, found->reg, False) | source(found, found->direct, False);
   if (found->opcode < 0x40)
      return first_opcodes(found);
   if (family == OP_MOVE_IF)
      return writing(found, found->reg, False, both | ALL_FLAGS);
   if (family == OP_SET_IF)
      return writing(found, found->direct, True, ALL_FLAGS);
   return (Effect){is_conditional_jump(found) ? ALL_FLAGS : EVERYTHING, 0};
}

/* Apart from the registers in its address. */
static Effect effect_of(const Instruction *found) {
   UInt reg = found->reg, other = found->direct;
   Bool is_byte = found->opcode % 2 == 0;
   switch (found->opcode) {
   case OP_STORE_BYTE:
   case OP_STORE:
      return writing(found, other, is_byte, source(found, reg, is_byte));
   case OP_LOAD_BYTE:
   case OP_LOAD:
      return writing(found, reg, is_byte, source(found, other, is_byte));
   case OP_STORE_CONSTANT_BYTE:
   case OP_STORE_CONSTANT:
      return reg % 8 ? (Effect){EVERYTHING, 0} : writing(found, other, is_byte, 0);
   case OP_LEA:
   case OP_SET_REGISTER:
   case OP_POP:
      return writing(found, reg, False, 0);
   case OP_PUSH:
      return (Effect){both_bits(reg), 0};
   case OP_SIGN_EXTEND:
   case OP_ZERO_EXTEND_SHORT:
   case OP_SIGN_EXTEND_SHORT:
      return writing(found, reg, False, value_bit(other));
   case OP_ZERO_EXTEND_BYTE:
   case OP_SIGN_EXTEND_BYTE:
      return writing(found, reg, False, source(found, other, True));
   case OP_EXTEND_RAX:
      return writing(found, RAX, False, value_bit(RAX));
   case OP_ARITHMETIC_BYTE:
   case OP_ARITHMETIC:
   case OP_ARITHMETIC_SMALL:
      return arithmetic(found, reg % 8, other, NO_REGISTER, is_byte);
   case OP_TEST_BYTE:
   case OP_TEST:
      return test_of(found, reg, other);
   case OP_TEST_AL:
   case OP_TEST_AL + 1:
      return test_of(found, RAX, NO_REGISTER);
   case OP_SHIFT_BYTE:
   case OP_SHIFT:
   case OP_FIRST_SHORT_SHIFT ... OP_LAST_SHORT_SHIFT:
      return shift(found);
   case OP_UNARY_BYTE:
   case OP_UNARY:
      return unary(found);
   case OP_MULTIPLY:
      return setting_flags(
         writing(found, reg, False, source(found, reg, False) | source(found, other, False)));
   case OP_MULTIPLY_BY_CONSTANT:
   case OP_MULTIPLY_BY_SMALL:
      return setting_flags(writing(found, reg, False, source(found, other, False)));
   case OP_CALL:
      return (Effect){ALL_REGISTERS, 0};
   case OP_LONG_NOP: /* with a displacement, it may call a service of ours */
      return (Effect){found->address.displacement ? EVERYTHING : 0, 0};
   case OP_LOAD_VECTOR:
   case OP_STORE_VECTOR:
   case OP_LOAD_ALIGNED:
   case OP_STORE_ALIGNED:
   case OP_LOAD_INTEGERS:
   case OP_STORE_INTEGERS:
   case OP_XOR_VECTORS:
   case OP_END_BRANCH:
   case OP_JUMP:
   case OP_JUMP_SHORT:
   case OP_NOP:
      return (Effect){0, 0};
   default:
      return by_family(found);
   }
}

static LiveSet read_for_address(const Instruction *found) {
   LiveSet bits = both_bits(found->address.base) | both_bits(found->address.index);
   if (found->opcode == OP_LONG_NOP)
      return 0;
   return found->opcode == OP_LEA && !found->is_wide ? bits & ~ALL_MARKS : bits;
}

/* `budget` is how many instructions may still be read, on all paths together. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static LiveSet follow(Addr ip, const CodeAhead *ahead, LiveSet open, Int *budget) {
   LiveSet live = 0;
   Instruction found;
   while (open && --*budget >= 0 && range_holds(ahead->code, ip, LONGEST_INSTRUCTION) &&
          decode((const UChar *)ip, LONGEST_INSTRUCTION, &found)) {
      if (ahead->note_read)
         ahead->note_read((Range){ip, found.length});
      Effect effect = effect_of(&found);
      effect.reads |= range_holds(ahead->body, ip, 1) ? read_for_address(&found) : ALL_REGISTERS;
      live |= open & effect.reads;
      open &= ~(effect.reads | effect.sets);
      if (open && is_conditional_jump(&found)) {
         Int share = *budget / 2, rest = share;
         LiveSet if_taken = follow(target_of(&found, ip), ahead, open, &rest);
         *budget -= share - (rest > 0 ? rest : 0);
         live |= if_taken;
         open &= ~if_taken;
      }
      Bool jumps =
         found.opcode == OP_JUMP || found.opcode == OP_JUMP_SHORT || found.opcode == OP_CALL;
      ip = jumps ? target_of(&found, ip) : ip + found.length;
   }
   return live | open;
}

LiveSet live_at(Addr ip, const CodeAhead *ahead, LiveSet wanted) {
   Int budget = 24;
   return follow(ip, ahead, wanted, &budget);
}
