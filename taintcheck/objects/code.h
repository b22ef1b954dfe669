/* Reads a function of the program instruction by instruction. Compilers for amd64 put no data
   among the code, so decoding from its start finds every instruction. */
#pragma once

#include "amd64/instruction.h"
#include "objects/frame_rules.h"

typedef struct {
   Addr ip; /* of `instruction` */
   Instruction instruction;
   Addr end;
} Sweep;

/* Starts before the first instruction. Code that cannot be read counts as empty. */
Sweep sweep_over(Addr start, Addr end);
static inline Sweep sweep_of(const FunctionShape *function) {
   return sweep_over(function->start, function->end);
}
/* False at the end, and at bytes that are no instruction. */
Bool next_instruction(Sweep *sweep);

/* For an instruction that VEX has decoded, so that all of its bytes can be read. */
Instruction instruction_at(Addr ip);

/* Only a function that makes none may keep data in the red zone, below the stack pointer. */
Bool makes_calls(const FunctionShape *function);
