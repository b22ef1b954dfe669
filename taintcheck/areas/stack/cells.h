/* A cell is the part of a stack frame that one mark covers. This file works out the cells of a
   function's variables, and needs nothing from the core. */
#pragma once

#include "marks/table.h"
#include "objects/compilers.h"
#include "objects/dwarf/variables.h"

typedef enum {
   CELL_VARIABLE,
   CELL_FRAME,   /* all of a frame's locals */
   CELL_DYNAMIC, /* an alloca block or a variable-length array */
} CellKind;

typedef struct Cell {
   CellKind kind;
   Bool is_realigned; /* offsets count from the realigned stack pointer, not the frame's origin */
   Int offset;        /* of the variable */
   Int start, end;    /* at least the variable, and more where others may share its memory */
   Int limit;         /* how far `end` may move if a temporary turns out to share it */
   const Variable *variable;

   struct FramePlan *plan;
   Addr ip;              /* that makes a dynamic cell */
   Bool is_named_by_rsp; /* the next address formed from RSP is a dynamic cell's own */
   UInt id;
   MarkPool pool;
} Cell;

/* Sets `start`, `end` and `limit` in cells that are sorted by offset. The locals end at offset
   `top`. */
void widen_cells(Cell *cells, UInt count, Compilation compilation, Int top);
