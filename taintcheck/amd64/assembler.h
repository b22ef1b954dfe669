/* Encodes amd64 instructions. */
#pragma once

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

typedef struct {
   UChar *next;
} Assembler;

/* A register, or else memory. */
typedef struct {
   UChar reg;
   UChar segment;          /* PREFIX_FS, PREFIX_GS or 0 */
   Bool has_short_address; /* only the low 32 bits of its registers count */
   MemoryOperand address;
} Operand;

static inline Operand direct(UInt reg) { return (Operand){.reg = reg}; }
static inline Bool is_direct(Operand operand) { return operand.reg != NO_REGISTER; }

/* With no base it is an absolute address, which must lie in the low 2 GB. */
static inline Operand memory_at(UInt base, Int displacement) {
   return (Operand){.reg = NO_REGISTER, .address = {base, NO_REGISTER, 0, displacement}};
}

static inline Operand variable_at(const void *variable) {
   return memory_at(NO_REGISTER, (Int)(Addr)variable);
}

static inline void put_byte(Assembler *code, UInt value) { *code->next++ = value; }

/* Writes the low `size` bytes, but needs room for eight. */
static inline void put_number(Assembler *code, ULong value, UInt size) {
   __builtin_memcpy(code->next, &value, sizeof value);
   code->next += size;
}

/* `size` is that of the operands; `reg` is a register, or an operation of the opcode's group. */
void put_instruction(Assembler *code, UInt opcode, UInt size, UInt reg, Operand other);

/* For the opcodes whose form for bytes is the one before them. */
static inline void put_sized(Assembler *code, UInt opcode, UInt size, UInt reg, Operand other) {
   put_instruction(code, opcode - (size == 1), size, reg, other);
}

/* What may be added to an opcode for put_avx. */
enum { WITH_66 = 1 << 16, WITH_F3 = 2 << 16, WITH_F2 = 3 << 16, WITH_W = 1 << 18 };

/* An instruction of 128 bits with a VEX prefix. `second` is 0 for one that has two operands. */
void put_avx(Assembler *code, UInt opcode, UInt reg, UInt second, Operand other);

/* `operation` is GROUP_ADD or one of its kin. */
void put_arithmetic(Assembler *code, UInt operation, UInt size, Operand target, Int constant);

/* These leave the flags alone. */
void put_constant(Assembler *code, UInt target, ULong value);
void put_stored_constant(Assembler *code, Operand target, UInt size, Int value);
void put_push(Assembler *code, Int value);

/* For an opcode that has the register in its low bits. */
void put_with_register(Assembler *code, UInt opcode, UInt reg);

/* The jump's 32-bit distance is left for aim_jump, given the address after the instruction. */
void put_jump(Assembler *code, Condition condition);
void aim_jump(UChar *end_of_jump, const UChar *target);

/* A conditional jump over what is put before end_skip, which must be under 128 bytes. */
UChar *begin_skip(Assembler *code, Condition condition);
void end_skip(const Assembler *code, UChar *skip);
