/* How unoptimised code rounds the size of an alloca block or a variable-length array up to 16.

      GCC:     add $15, %rax; ...; div %rcx; imul $16, %rax, %rax; sub %rax, %rsp
      Clang:   add $15, %rax; and $-16, %rax; mov %rsp, %rdi; sub %rax, %rdi; mov %rdi, %rsp      */
#pragma once

#include "amd64/instruction.h"

/* The register that holds the size plus 15 before the instruction at `ip`, or NO_REGISTER.
   `previous_ip` is 0 if it is not known. */
UInt register_rounded_at(Addr previous_ip, Addr ip);

/* GCC takes the new block's address from RSP at `ip`, and aligns it. Applies that to `addr`, and
   returns the alignment; 0 if the code is otherwise. */
UInt alignment_applied_at(Addr ip, Addr *addr);

/* `and $-16` on a register. */
Bool rounds_down_to_16(const Instruction *instruction);
