/* Encodes the few amd64 instructions that emit.c needs. All operate on 64 bits. */
#pragma once

#include "objects/instruction.h"

/* VEX keeps no value in these from one statement to the next. */
enum { HOST_RAX = 0, HOST_RCX = 1, HOST_RDX = 2, HOST_R11 = 11 };

enum {
   OPCODE_ADD = 0x03,
   OPCODE_AND = 0x23,
   OPCODE_XOR = 0x33,
   OPCODE_COMPARE = 0x3B,
   OPCODE_SIGN_EXTEND = 0x63,
   OPCODE_TEST = 0x85,
   OPCODE_MOVE = 0x8B,
   OPCODE_ADDRESS = 0x8D,
   PREFIX_GS = 0x65,
};

typedef enum { IF_NOT_EQUAL = 5, IF_LESS = 12, IF_GREATER = 15, ALWAYS = 16 } Condition;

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
