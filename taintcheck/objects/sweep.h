/* Reads the program's code instruction by instruction. Compilers for amd64 put no data among the
   code, so decoding from a function's start finds every instruction. Only analysis/ and the
   unwinder may do this; other code asks analysis/. */
#pragma once

#include "amd64/instruction.h"

typedef struct {
   Addr ip; /* of `instruction` */
   Instruction instruction;
   Addr end;
} Sweep;

/* Starts before the first instruction. Code that cannot be read counts as empty. */
Sweep sweep_over(Addr start, Addr end);
/* False at the end, and at bytes that are no instruction. */
Bool next_instruction(Sweep *sweep);
