/* A block's code, in the order in which it lies: what normally runs; the stubs for what seldom
   does; VEX's code, if any; and the table for faults. */
#pragma once

#include "amd64/assembler.h"

#include "libvex.h"

extern Assembler hot, cold;

void begin_output(const VexTranslateArgs *arguments);

/* Whether any one operation still fits. */
Bool has_room(void);

/* Aims the jump or call that has just been put in `hot` at what is put in `cold` next. */
void aim_at_stub(void);

/* Ends a stub with a jump to what is put in `hot` next. */
void put_jump_back(void);

/* In a stub, two bytes for the distance back from their end to that of the jump to the stub. */
void put_distance_to_jump(void);

/* Puts the stubs after the hot code, and `extra` after them. False if that does not fit. */
Bool finish_output(VexTranslateArgs *arguments, Addr ip, const UChar *extra, UInt extra_size);

/* Aims the call that has just been put in `hot` at `extra`. */
void aim_at_extra(void);
