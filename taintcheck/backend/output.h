/* A block's code, in the order in which it lies: what normally runs; the stubs for what seldom
   does; VEX's code, if any; and the table for faults. */
#pragma once

#include "amd64/assembler.h"
#include "amd64/host_code.h"
#include "base/range.h"

#include "libvex.h"

/* Where the next instruction goes: among what normally runs, and among the stubs. */
extern Assembler hot, cold;

/* `constants` is complete once finish_output has returned True. */
void begin_output(UChar *buffer, SizeT size, WideConstants *constants);

/* As put_constant, for a constant from the IR. That may be the address of one of the tool's
   records, so its place is listed if it takes 64 bits. `code` is `hot` or `cold`. */
void put_listed_constant(Assembler *code, UInt target, ULong value);

/* Whether any one operation still fits. */
Bool has_room(void);

/* Aims the jump or call that has just been put in `hot` at what is put in `cold` next. */
void aim_at_stub(void);

/* Ends a stub with a jump to what is put in `hot` next. */
void put_jump_back(void);

/* In a stub, two bytes for the distance back from their end to that of the jump to the stub. */
void put_distance_to_jump(void);

/* Aims the call that has just been put in `hot` at VEX's code. */
void aim_at_vex_code(void);

/* Puts the stubs after the hot code, and `vex_code` after them. False if that does not fit. */
Bool finish_output(const VexTranslateArgs *arguments, Addr ip, Range vex_code);
/* A trace has only the stubs. Its code then ends at `hot.next`. */
Bool finish_output_of_trace(void);
