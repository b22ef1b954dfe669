/* A cell is the part of a stack frame that one mark covers. This file works out the cells of a
   function's variables, and needs nothing from the core. */
#pragma once

#include "marks/table.h"
#include "objects/compilers.h"
#include "objects/dwarf/variables.h"

/* A smaller gap beside a variable may be nothing but padding. */
#define SMALLEST_USED_GAP 48

typedef enum {
   CELL_VARIABLE,
   CELL_FRAME,   /* all of a frame's locals, or all that an unnamed object could cover */
   CELL_DYNAMIC, /* an alloca block or a variable-length array */
   CELL_ALLOCA,  /* an alloca block that optimised code has given a fixed place */
} CellKind;

typedef struct Cell {
   CellKind kind;
   Bool is_realigned; /* offsets count from the realigned stack pointer, not the frame's origin */
   Int offset;        /* of the variable */
   Int start, end;    /* at least the variable, and more where others may share its memory */
   Int limit;         /* how far `end` may move if a temporary turns out to share it */
   const Variable *variable;

   struct FramePlan *plan;
   Addr ip;              /* that makes a dynamic or unnamed cell */
   Bool is_named_by_rsp; /* the next address formed from RSP is a dynamic cell's own */
   Bool may_be_rounded;  /* a dynamic cell whose size the program may have rounded up to 16 */
   Bool is_unnamed;      /* a CELL_FRAME for one object with no size, at `offset` */
   Bool has_floor;       /* an unnamed one that surely starts no lower */
   ULong slot; /* in optimised code, the bit of its slot if that is watched; see vacancies.h */
   struct Cell *next_unnamed;
   struct Site *sites; /* that have settled on it */
   Addr ended_at;      /* the latest place where its life has ended before its function's, or 0 */
   UInt id;
   MarkPool pool;
} Cell;

static inline Int end_of_variable(const Cell *cell) {
   return cell->offset + (Int)cell->variable->size;
}

/* Sets `start`, `end` and `limit` in cells that are sorted by offset. The locals end at offset
   `top`. */
void widen_cells(Cell *cells, UInt count, Compilation compilation, Int top);

/* Whether an object that is so much longer than the variable would fit in its place. False for 0.
 */
static inline Bool has_room_for(const Cell *cell, Int excess) {
   return excess && end_of_variable(cell) + excess <= cell->limit;
}
