/* Decodes the common amd64 instructions that move data to and from memory. */
#pragma once

#include "pub_tool_basics.h"

#define NO_REGISTER 0xFF

/* base + (index << scale) + displacement */
typedef struct {
   UChar base, index, scale;
   Int displacement;
} MemoryOperand;

enum { LONGEST_INSTRUCTION = 15 };

typedef struct {
   UInt opcode;  /* 0x0Fxx for a two-byte one */
   UChar prefix; /* 0x66, 0xF2, 0xF3 or 0 */
   Bool is_wide;
   Bool is_256_bits;
   UChar reg;
   MemoryOperand address;
   UInt end_of_address; /* the offset of the byte after the displacement */
} Instruction;

/* False unless `code` starts with an instruction that has a memory operand with a base register. */
Bool decode_instruction(const UChar *code, Instruction *instruction);

/* How many bytes the instruction at `code` reads or writes; 1 if that is not known. */
UInt operand_size(const UChar *code);
