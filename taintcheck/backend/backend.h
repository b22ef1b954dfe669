/* Makes machine code from instrumented IR, in place of VEX's own back end.

   The code is less than half as long as VEX's. The segments FS and GS, which Valgrind leaves free,
   point at the shadow and the mark table. A block that has a rare operation, such as one of the
   x87, still goes to VEX, and its code is called as a subroutine. */
#pragma once

#include "amd64/host_code.h"
#include "analysis/liveness.h"
#include "core/vex.h"

/* `failed_check` takes the address, the mark and the shape. The back end stays off if the processor
   lacks an instruction that it needs, or the system does not let us set the segments. */
void backend_init(void (*failed_check)(Addr, ULong, UWord));

/* A call with this name stands for the inline check of `mSize` bytes, with the arguments of
   `failed_check`. The instrumenter may use it only in a block that is for this back end. */
extern const HChar inline_check_name[];
/* A trace keeps much of the program's state to itself across a call with one of these names. Such a
   helper uses no register and records no stack. The first kind touches only the tool's own memory;
   the others, also the word of the shadow at `mAddr`. */
extern const HChar only_reads_marks_name[], ends_marks_name[];
/* These are for the helpers of locals, whose arguments trace_marks.c knows: a frame's base,
   any word, and a site; a frame's base and the end of a life; the place of a return address. */
extern const HChar makes_marks_name[], ends_lives_name[], leaves_frame_name[];

/* Writes the code for an instrumented block into the job's buffer, and lists where it has put
   constants of 64 bits. False if the block has a rare operation, or does not fit.

   Writes of registers are left out if the program's code in `ahead.body` will not read them. Leave
   that empty if anything else reads registers in the middle of a block, or resumes it there. */
Bool make_code(const TranslationJob *job, const IRSB *block, CodeAhead ahead,
               WideConstants *constants);

/* The same, but VEX translates the block from its start, with its own back end. If ours is on, it
   must have tried first, and adds the way in and the exits. False if the code does not fit. */
Bool make_code_with_vex(TranslationJob *job, CodeAhead ahead, WideConstants *constants);

/* After a fault in generated code, brings the thread's RIP and RSP up to date. For a fault in a
   trace it does not return: the instruction runs again outside. */
struct vki_ucontext;
void recover_registers(ThreadId tid, struct vki_ucontext *host);
