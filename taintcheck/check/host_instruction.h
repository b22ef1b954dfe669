/* Decodes the few amd64 instructions with which VEX's generated code touches memory. */
#pragma once

#include "pub_tool_basics.h"

#define NO_REGISTER 0xFF

/* base + (index << scale) + displacement */
typedef struct {
   UChar base, index, scale;
   Int displacement;
} HostAddress;

typedef struct {
   UInt opcode;  /* 0x0Fxx for a two-byte one */
   UChar prefix; /* 0x66, 0xF2, 0xF3 or 0 */
   Bool is_wide;
   UChar reg;
   HostAddress address;
   UInt end_of_address; /* the offset of the byte after the displacement */
} HostInstruction;

/* False unless `code` starts with an instruction that has a memory operand with a base register. */
Bool decode_host_instruction(const UChar *code, HostInstruction *instruction);

/* How many bytes the instruction at `code` reads or writes; 1 if that is not known. */
UInt host_access_size(const UChar *code);
