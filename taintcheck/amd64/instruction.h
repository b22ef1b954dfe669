/* Decodes amd64 instructions: the length of any, and the operands of most. */
#pragma once

#include "pub_tool_basics.h"

/* In the order of the encoding, which is also that of VEX's guest state. */
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, RIP };
#define NO_REGISTER 0xFF

/* base + (index << scale) + displacement */
typedef struct {
   UChar base, index, scale;
   Int displacement;
} MemoryOperand;

enum { LONGEST_INSTRUCTION = 15 };

typedef struct {
   UInt opcode;  /* as in opcodes.h */
   UChar prefix; /* PREFIX_16_BITS, PREFIX_REP, PREFIX_REPNE or 0 */
   Bool is_wide; /* works on 64 bits */
   Bool has_rex;
   Bool is_256_bits;
   Bool is_avx512;
   Bool is_from_thread_pointer; /* %fs: */
   Bool has_memory;
   UChar reg;    /* the register operand; for some opcodes, which operation of a group */
   UChar direct; /* the other operand if that is a register too, or else NO_REGISTER */
   MemoryOperand address;
   Long constant;        /* an immediate operand, or the distance of a jump */
   UChar end_of_address; /* the offset of the byte after the displacement */
   UChar length;
} Instruction;

/* Reads at most `room` bytes. False if they start with no whole instruction. */
Bool decode(const UChar *code, SizeT room, Instruction *instruction);

/* For an instruction that has been decoded before, so that all of its bytes can be read. */
static inline Instruction instruction_at(Addr ip) {
   Instruction instruction;
   decode((const UChar *)ip, LONGEST_INSTRUCTION, &instruction);
   return instruction;
}

/* As decode, and true only if it reads or writes memory at an address with a base register. */
Bool decode_access(const UChar *code, Instruction *instruction);

/* How many bytes an instruction with a memory operand reads or writes. */
UInt operand_size(const Instruction *instruction);

/* These are for an instruction that lies at `ip`. The first is for a direct jump or call. */
static inline Addr target_of(const Instruction *instruction, Addr ip) {
   return ip + instruction->length + instruction->constant;
}

/* 0 unless the memory operand counts from RIP. */
static inline Addr relative_address(const Instruction *instruction, Addr ip) {
   return instruction->address.base == RIP
             ? ip + instruction->length + instruction->address.displacement
             : 0;
}

/* As compilers make of __builtin_trap, -ftrapv and -fsanitize-trap. */
Bool is_deliberate_trap(const Instruction *instruction);
Bool is_call(const Instruction *instruction);
Bool is_push(const Instruction *instruction);
/* Direct or not, and conditional or not. */
Bool is_jump(const Instruction *instruction);
Bool is_conditional_jump(const Instruction *instruction);
/* One whose target is in the instruction, conditional or not. */
Bool is_direct_jump(const Instruction *instruction);
Bool is_return(const Instruction *instruction);

static inline Bool is_callee_saved(UInt reg) {
   return reg == RBX || reg == RBP || (reg >= R12 && reg <= R15);
}
