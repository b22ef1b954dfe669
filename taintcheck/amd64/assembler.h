/* Encodes the few amd64 instructions that emit.c needs. All operate on 64 bits. */
#pragma once

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

typedef struct {
   UChar *next;
} Assembler;

void put_byte(Assembler *code, UInt value);
void put_int(Assembler *code, UInt value);

void put_with_register(Assembler *code, UInt opcode, UInt target, UInt source);
void put_with_memory(Assembler *code, UInt opcode, UInt reg, MemoryOperand address);
void put_constant(Assembler *code, UInt target, ULong value);

/* To the left if `amount` is positive. */
void put_shift(Assembler *code, UInt target, Int amount);
void put_jump_through(Assembler *code, MemoryOperand slot);

/* The jump's 32-bit distance is left for aim_jump, given the address after the instruction. */
void put_jump(Assembler *code, Condition condition);
void aim_jump(UChar *end_of_jump, const UChar *target);

/* `slot` is a variable of the tool, which lies in the low 2 GB. */
void put_call_through(Assembler *code, const void *slot);
