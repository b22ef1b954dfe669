/* Turns a block of flat IR into operations. */
#pragma once

#include "analysis/liveness.h"
#include "backend/operation.h"

#include "libvex.h"

typedef struct {
   Addr ip; /* what RIP holds at the start */
   CodeAhead ahead;
   VexRegisterUpdates updates;
   Bool may_chain; /* else every exit goes to the core */
   Bool is_trace;
} BlockSetting;

void begin_selection(const BlockSetting *chosen);
void select_block(const IRSB *block);

/* For a block that VEX's own back end gets: runs that code, and then takes the block's exits. */
void select_around_vex_code(const IRSB *block);

/* The jump that ends a block. */
typedef struct {
   IRJumpKind kind;
   Value target;
   Value guard, if_guard; /* a conditional jump goes there instead, if the guard holds */
   Addr after;            /* the end of the instruction */
} Ending;

/* Adds a block to the trace that has been begun, all but its last jump. */
Ending select_part_of_trace(const IRSB *block);
