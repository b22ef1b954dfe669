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
} BlockSetting;

void begin_selection(const BlockSetting *chosen);
void select_block(const IRSB *block);

/* For a block that VEX's own back end gets: runs that code, and then takes the block's exits. */
void select_around_vex_code(const IRSB *block);
