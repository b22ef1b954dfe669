/* Makes machine code from instrumented IR, in place of VEX's own back end.

   The code is less than half as long as VEX's. The segments FS and GS, which Valgrind leaves free,
   point at the shadow and the mark table. A block that has a rare operation, such as one of the
   x87, still goes to VEX, and its code is called as a subroutine. */
#pragma once

#include "amd64/liveness.h"

#include "libvex.h"

/* `failed_check` takes the address, the mark and the shape. The back end stays off if the processor
   lacks an instruction that it needs, or the system does not let us set the segments. */
void backend_init(void (*failed_check)(Addr, ULong, UWord));

/* A call with this name stands for the inline check of `mSize` bytes, with the arguments of
   `failed_check`. The instrumenter may use it while `is_for_own_back_end` is set. */
extern const HChar inline_check_name[];

/* Does what LibVEX_Translate does. Give `ahead` a body only if nothing reads the program's
   registers in the middle of a block, or resumes it there. */
VexTranslateResult make_code(VexTranslateArgs *arguments, CodeAhead ahead);

/* After a fault in generated code, brings the thread's RIP and RSP up to date. */
void recover_registers(ThreadId tid, const UChar *faulting_instruction);
