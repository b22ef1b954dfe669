/* What an instruction does to its memory operand, and which general registers it may change. An
   instruction that is not known here may do anything. */
#pragma once

#include "amd64/instruction.h"

/* Whether the opcode is one of the usual moves to memory, or from it. */
Bool is_store(UInt opcode);
Bool is_plain_load(UInt opcode);

/* `movs`, `stos` and their kin, which reach memory through RSI and RDI. */
Bool is_string_operation(const Instruction *instruction);
/* What compilers fill the room between blocks with. */
Bool is_filler(const Instruction *instruction);

Bool subtracts_constant(const Instruction *instruction);

enum { READS_MEMORY = 1, WRITES_MEMORY = 2 };
/* 0 for `lea`, a no-op, a prefetch, and an instruction with no memory operand. */
UInt use_of_memory(const Instruction *instruction);

/* For a set of general registers; 0 for anything else, such as NO_REGISTER. */
static inline UInt bit_of(UInt reg) { return reg <= R15 ? 1U << reg : 0; }

/* One bit for each general register. It leaves out what a callee changes, and how a push, a pop or
   a call moves RSP. */
UInt registers_changed_by(const Instruction *instruction);
/* Its answer for an instruction that it does not know. Compilers move RSP with none of those. */
enum { UNKNOWN_CHANGES = 0xFFFF & ~(1 << RSP) };

/* The general register whose whole value the instruction copies to memory, to another general
   register or into a vector, other than by a push; or NO_REGISTER. */
UInt register_copied_by(const Instruction *instruction);
