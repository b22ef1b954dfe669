/* Sorts opcodes by the operands that they read and write. */
#include "amd64/operands.h"

#include "amd64/opcodes.h"

enum { END_OF_ARITHMETIC = 0x40 };

Bool is_plain_load(UInt opcode) {
   return opcode == OP_LOAD_BYTE || opcode == OP_LOAD || opcode == OP_LOAD_VECTOR ||
          opcode == OP_SIGN_EXTEND || opcode == OP_ZERO_EXTEND_BYTE ||
          opcode == OP_ZERO_EXTEND_SHORT || opcode == OP_SIGN_EXTEND_BYTE ||
          opcode == OP_SIGN_EXTEND_SHORT;
}

Bool is_store(UInt opcode) {
   return opcode == OP_STORE_BYTE || opcode == OP_STORE || opcode == OP_STORE_CONSTANT_BYTE ||
          opcode == OP_STORE_CONSTANT || opcode == OP_STORE_VECTOR || opcode == OP_STORE_LOW_HALF ||
          opcode == OP_STORE_HIGH_HALF || opcode == OP_STORE_ALIGNED ||
          opcode == OP_STORE_INTEGERS || opcode == OP_STORE_VECTOR_WORD;
}

Bool is_string_operation(const Instruction *instruction) {
   UInt opcode = instruction->opcode;
   return opcode >= OP_MOVS_BYTE && opcode <= OP_LAST_STRING && (opcode & ~1U) != OP_TEST_AL;
}

Bool is_filler(const Instruction *instruction) {
   return instruction->opcode == OP_LONG_NOP || instruction->opcode == OP_BREAKPOINT ||
          instruction->opcode == OP_NOP;
}

Bool subtracts_constant(const Instruction *instruction) {
   UInt opcode = instruction->opcode;
   return opcode == OP_SUB_FROM_AL || opcode == OP_SUB_FROM_RAX ||
          (opcode >= OP_ARITHMETIC_BYTE && opcode <= OP_ARITHMETIC_SMALL &&
           instruction->reg == GROUP_SUB);
}

static Bool is_vector_operation(UInt opcode) {
   switch (opcode) {
   case OP_LOAD_VECTOR ... OP_STORE_HIGH_HALF:
   case OP_LOAD_ALIGNED ... 0x0F2F:
   case OP_VECTOR_SIGNS ... OP_STORE_INTEGERS:
   case 0x0FC2:
   case OP_INSERT_SHORT ... 0x0FC6:
   case 0x0FD0 ... 0x0FFE:
   case 0x3800 ... 0x38DF:
   case 0x3A00 ... 0x3ADF:
      return True;
   default:
      return False;
   }
}

/* These write their second operand, be that memory or a register. */
static Bool extracts_from_vector(const Instruction *found) {
   return (found->opcode == OP_VECTOR_TO_WORD && found->prefix != PREFIX_REP) ||
          (found->opcode >= OP_EXTRACT_BYTE && found->opcode <= OP_EXTRACT_FLOAT);
}

static Bool may_store_vector(const Instruction *found) {
   switch (found->opcode) {
   case 0x0F2B: /* past the cache */
   case 0x0FE7:
   case 0x382E: /* under a mask */
   case 0x382F:
   case 0x388E:
   case 0x3A19: /* one half */
   case 0x3A1D:
   case 0x3A39:
      return True;
   default:
      return found->is_avx512 || extracts_from_vector(found);
   }
}

/* Whether `reg` receives the result, and the other operand is only read. */
static Bool is_into_register(const Instruction *found) {
   UInt opcode = found->opcode;
   if (opcode < END_OF_ARITHMETIC)
      return (opcode & 6) == 2;
   return (is_plain_load(opcode) && opcode != OP_LOAD_VECTOR) || (opcode & ~0xFU) == OP_MOVE_IF ||
          opcode == OP_MULTIPLY || opcode == OP_MULTIPLY_BY_CONSTANT ||
          opcode == OP_MULTIPLY_BY_SMALL || opcode == OP_COUNT_ONES ||
          opcode == OP_TRAILING_ZEROS || opcode == OP_LEADING_ZEROS ||
          opcode == OP_SHIFT_BY_REGISTER || opcode == OP_ROTATE_INTO;
}

static Bool only_sets_flags(const Instruction *found) {
   UInt opcode = found->opcode, operation = found->reg & 7;
   if (opcode < END_OF_ARITHMETIC)
      return opcode / 8 == GROUP_COMPARE;
   if (opcode >= OP_ARITHMETIC_BYTE && opcode <= OP_ARITHMETIC_SMALL)
      return operation == GROUP_COMPARE;
   return (opcode | 1) == OP_TEST || (opcode & ~1U) == OP_TEST_AL || opcode == OP_TEST_BIT ||
          ((opcode | 1) == OP_UNARY && operation == GROUP_TEST);
}

static Bool multiplies_or_divides_rax(const Instruction *found) {
   return (found->opcode | 1) == OP_UNARY && (found->reg & 7) >= GROUP_MULTIPLY;
}

static Bool calls_jumps_or_pushes(const Instruction *found) {
   return found->opcode == OP_INDIRECT && (found->reg & 7) >= GROUP_CALL;
}

UInt use_of_memory(const Instruction *instruction) {
   UInt opcode = instruction->opcode;
   if (!instruction->has_memory || opcode == OP_LEA || opcode == OP_PREFETCH_TO_WRITE ||
       (opcode >= OP_PREFETCH && opcode <= OP_LONG_NOP))
      return 0;
   if (is_store(opcode) || (opcode & ~0xFU) == OP_SET_IF || extracts_from_vector(instruction))
      return WRITES_MEMORY;
   Bool only_reads = is_vector_operation(opcode)
                        ? !may_store_vector(instruction)
                        : is_into_register(instruction) || only_sets_flags(instruction) ||
                             multiplies_or_divides_rax(instruction) ||
                             calls_jumps_or_pushes(instruction);
   return only_reads ? READS_MEMORY : READS_MEMORY | WRITES_MEMORY;
}

/* With no REX prefix, bytes 4 to 7 lie in the first four registers. */
static UInt bit_of_byte(const Instruction *found, UInt reg) {
   return bit_of(!found->has_rex && reg < 8 ? reg % 4 : reg);
}

/* For an opcode whose lowest bit is 0 if it works on bytes. */
static UInt bit_of_sized(const Instruction *found, UInt reg) {
   return found->opcode % 2 ? bit_of(reg) : bit_of_byte(found, reg);
}

static UInt changed_by_vector_operation(const Instruction *found) {
   switch (found->opcode) {
   case OP_TRUNCATE_TO_INTEGER:
   case OP_ROUND_TO_INTEGER:
   case OP_VECTOR_SIGNS:
   case OP_EXTRACT_SHORT:
   case OP_BYTE_SIGNS:
      return bit_of(found->reg);
   case 0x3A61: /* the comparisons of strings that give an index */
   case 0x3A63:
      return bit_of(RCX);
   default:
      return found->is_avx512 || extracts_from_vector(found) ? bit_of(found->direct) : 0;
   }
}

static UInt changed_by_opcode(const Instruction *found) {
   switch (found->opcode) {
   case OP_ARITHMETIC_BYTE ... OP_ARITHMETIC_SMALL:
   case OP_STORE_BYTE ... OP_STORE:
   case OP_SHIFT_BYTE ... OP_SHIFT:
   case OP_STORE_CONSTANT_BYTE ... OP_STORE_CONSTANT:
   case OP_FIRST_SHORT_SHIFT ... OP_LAST_SHORT_SHIFT:
   case OP_UNARY_BYTE ... OP_UNARY:
   case OP_STEP_BYTE ... OP_INDIRECT:
      return bit_of_sized(found, found->direct);
   case OP_SET_IF ... OP_SET_IF + 15:
      return bit_of_byte(found, found->direct);
   case OP_EXCHANGE_BYTE ... OP_EXCHANGE:
   case OP_EXCHANGE_AND_ADD_BYTE ... OP_EXCHANGE_AND_ADD_BYTE + 1:
      return bit_of_sized(found, found->reg) | bit_of_sized(found, found->direct);
   case OP_COMPARE_AND_SWAP_BYTE ... OP_COMPARE_AND_SWAP:
      return bit_of(RAX) | bit_of_sized(found, found->direct);
   case OP_BIT_BY_CONSTANT:
      return bit_of(found->direct);
   case OP_SET_BYTE_REGISTER:
      return bit_of_byte(found, found->reg);
   case OP_LEA:
   case OP_POP:
   case OP_SET_REGISTER:
   case OP_SWAP_BYTES:
      return bit_of(found->reg);
   case OP_EXTEND_RAX:
   case OP_FIRST_X87 ... OP_LAST_X87: /* fnstsw */
      return found->has_memory ? 0 : bit_of(RAX);
   case OP_EXTEND_TO_RDX:
      return bit_of(RDX);
   case OP_LEAVE:
      return bit_of(RSP) | bit_of(RBP);
   case OP_SYSCALL:
      return bit_of(RAX) | bit_of(RCX) | bit_of(R11);
   case OP_PUSH:
   case OP_PUSH_CONSTANT:
   case OP_PUSH_SMALL:
   case OP_PREFETCH ... OP_LONG_NOP:
   case OP_PREFETCH_TO_WRITE:
   case OP_CALL:
   case OP_RETURN:
      return 0;
   default:
      return UNKNOWN_CHANGES;
   }
}

UInt registers_changed_by(const Instruction *instruction) {
   UInt opcode = instruction->opcode;
   if (is_vector_operation(opcode))
      return changed_by_vector_operation(instruction);
   if (only_sets_flags(instruction) || is_jump(instruction) || is_filler(instruction) ||
       calls_jumps_or_pushes(instruction))
      return 0;
   if (opcode < END_OF_ARITHMETIC)
      return opcode & 4
                ? bit_of(RAX)
                : bit_of_sized(instruction, opcode & 2 ? instruction->reg : instruction->direct);
   if (is_into_register(instruction))
      return opcode == OP_LOAD_BYTE ? bit_of_byte(instruction, instruction->reg)
                                    : bit_of(instruction->reg);
   if (multiplies_or_divides_rax(instruction))
      return bit_of(RAX) | bit_of(RDX);
   if (is_string_operation(instruction))
      return bit_of(RAX) | bit_of(RCX) | bit_of(RSI) | bit_of(RDI);
   return changed_by_opcode(instruction);
}

UInt register_copied_by(const Instruction *instruction) {
   if (!instruction->is_wide)
      return NO_REGISTER;
   if (instruction->opcode == OP_STORE ||
       (instruction->has_memory &&
        (instruction->opcode == OP_EXCHANGE || instruction->opcode == OP_COMPARE_AND_SWAP)))
      return instruction->reg;
   return instruction->opcode == OP_WORD_TO_VECTOR || instruction->opcode == OP_INSERT_WORD
             ? instruction->direct
             : NO_REGISTER;
}
