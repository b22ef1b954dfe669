/* Whether a function keeps data below its stack pointer. This is asked of every function that runs,
   so it takes one look at each instruction and builds no graph. */
#pragma once

#include "amd64/instruction.h"
#include "objects/frame_rules.h"

typedef struct {
   /* The code from here on keeps nothing there: it follows a call. 0 if no code uses it. */
   Addr used_until;
   /* How many bytes below the return address the function uses. 0 unless it uses the red zone and
      the code surely starts a new frame, which a cold part does not. */
   UInt frame_size;
} RedZone;

RedZone red_zone_of(const FunctionShape *function);

/* By how much the instruction lowers RSP, if that is by a constant and it is no push; else 0. */
Long room_for_locals(const Instruction *found);
