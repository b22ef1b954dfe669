/* Sequences of instructions that the ABI, a compiler or Valgrind always writes the same way. */
#pragma once

#include "amd64/instruction.h"

/* Each of these takes an address in the program, which need not be readable. */

/* `push %rbp; mov %rsp, %rbp` starts here. */
Bool starts_frame_pointer_setup(Addr ip);

/* Whether the instruction that ends at `ip` is a system call, a client request, or any call. */
Bool follows_syscall(Addr ip);
Bool follows_client_request(Addr ip);
Bool follows_call(Addr ip);

/* The ABI fixes the bytes of calls to __tls_get_addr, so that linkers can rewrite them. The first
   is for a call that asks for one variable. The second is for `lea pair(%rip), %rdi; call`, which
   may ask for a library's whole block, and returns the pair's address or 0. */
Bool follows_call_for_thread_local(Addr ip);
Addr argument_of_call_before(Addr ip);

/* Unoptimised GCC indexes an array of structures by `add %rbp, %rax`, and then adds the array's
   offset by `sub`, `add` or `lea`. For the first of the two, returns that offset; else 0. */
Long offset_added_after_rbp(Addr ip);

/* Where an entry of the PLT now jumps to; 0 if `ip` is at no such entry. */
Addr target_of_stub(Addr ip);

/* The bytes that end a client request. */
extern const UChar end_of_client_request[7];

/* `mov %fs:offset, %reg`. The thread pointer is at offset 0. */
enum { CANARY_OFFSET = 0x28, POINTER_GUARD_OFFSET = 0x30 };
Bool loads_thread_word(const Instruction *instruction, Int offset);

/* For `cmp %rsp, %reg`, which VEX has decoded: that register. Else NO_REGISTER. */
UInt register_compared_with_rsp(Addr ip, UInt length);
