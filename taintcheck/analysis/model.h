/* What the analysis knows about one function. Only the files of this folder may include this; other
   code asks its questions through the folder's other headers.

   The analysis is made in stages, one file for each:
      reading.c     decodes the function and its cold parts into steps
      graph.c       splits the steps into blocks, and joins those by edges
      order.c       sorts the blocks, and finds the loops
      addresses.c   follows frame addresses through registers, and lists each use of the frame
      lifetimes.c   for optimised code, finds where the variables of inner blocks end */
#pragma once

#include "amd64/instruction.h"
#include "analysis/frame_uses.h"
#include "analysis/variables.h"
#include "objects/frame_rules.h"

#include "pub_tool_xarray.h"

/* One instruction. */
typedef struct {
   Addr ip;
   Instruction instruction;
   UInt block;
   Bool is_label; /* a jump or an exception can lead here */
   /* For unoptimised code: what DWARF says about the code of blocks with variables, and of inlined
      calls. */
   Bool starts_stretch, follows_stretch, is_inlined;
} Step;

typedef enum { EDGE_FALLS_THROUGH, EDGE_JUMPS, EDGE_THROWS } EdgeKind;

typedef struct {
   UInt from, to; /* blocks */
   EdgeKind kind;
} Edge;

/* The frame address that a register or a spill slot holds. Offsets count from the CFA. */
typedef struct {
   enum { HOLDS_NO_PLACE, HOLDS_EXACT_PLACE, MAY_HOLD_PLACE } kind;
   Int low, high; /* for MAY_HOLD_PLACE, the addresses that it may have been computed from */
} Held;

typedef struct {
   Held of[R15 + 1];
} HeldRegisters;

/* Steps that run in a row. A call ends its block. */
typedef struct {
   Step *first, *last;
   const Edge *exits, *entries;
   UInt exit_count, entry_count;
   UInt rank; /* in `order`. An edge to the same or a lower rank goes back in a loop. */
   UInt loop; /* the same for all blocks of an outermost loop; 0 outside loops */
   Bool is_reached, is_landing_pad;
   Bool is_dead_end; /* its call neither returns nor throws */
   HeldRegisters at_start;
} Block;

enum { MOST_PARTS = 8 };

typedef struct Analysis {
   FunctionShape *shape; /* of the part with the entry */
   Object *object;
   const FunctionInfo *info; /* may be NULL */
   const FunctionShape *parts[MOST_PARTS];
   UInt part_count;

   /* False if a jump or some bytes could not be followed. Edges and uses may then be missing. */
   Bool is_understood;

   Step *steps; /* sorted by address; a blank one follows the last */
   UInt step_count;

   Block *blocks; /* likewise; NULL until the later stages have run */
   UInt block_count;
   Edge *exits, *entries; /* all edges, sorted by `from` and by `to` */
   UInt *order;           /* each block comes before those that it leads to, loops aside */

   const FrameVariables *variables;
   struct _WordFM *spills; /* by offset; see addresses.c */
   FrameUse *uses;         /* sorted by offset, then by address */
   UInt use_count;

   struct Lifetimes *lifetimes; /* one allocation; NULL until lifetimes.c is asked */
   ULong last_asked;
} Analysis;

/* Each takes any part of the function. The result may be dropped once several other functions have
   been asked about, so keep no pointer into it. With `code_of`, only the steps are sure to be set.
 */
Analysis *code_of(const FunctionShape *function);
Analysis *analysis_of(const FunctionShape *function);

void read_steps(Analysis *analysis);
void build_graph(Analysis *analysis);
void order_blocks(Analysis *analysis);
void follow_addresses(Analysis *analysis);

/* The first step at or after `ip`, which is `end_of_steps` if there is none. */
Step *step_from(const Analysis *analysis, Addr ip);
/* The step that holds the byte at `ip`, or NULL. */
Step *step_at(const Analysis *analysis, Addr ip);

/* What each register holds just before the step runs, and just after. */
HeldRegisters held_before(const Analysis *analysis, const Step *step);
HeldRegisters held_after(const Analysis *analysis, const Step *step);

/* Whether the variable may be in memory only for want of a register. The optimiser then reloads it
   for any other use of the same value too. */
Bool may_be_spilled(const Analysis *analysis, const Placed *placed);

/* Whether the function makes a call with all of its locals above RSP. That would overwrite the red
   zone, so it keeps nothing there. */
Bool calls_from_below_locals(const Analysis *analysis);

/* The step that runs before this one on some way from the entry that goes round no loop. NULL at
   the entry. */
const Step *earlier_step(const Analysis *analysis, const Step *step);

static inline Step *end_of_steps(const Analysis *analysis) {
   return analysis->steps + analysis->step_count;
}

static inline Addr end_of_step(const Step *step) { return step->ip + step->instruction.length; }

/* The step that lies right after this one, or NULL at the end of a part. */
static inline Step *next_step(const Analysis *analysis, const Step *step) {
   return step + 1 < end_of_steps(analysis) && step[1].ip == end_of_step(step) ? (Step *)step + 1
                                                                               : NULL;
}

static inline Bool leaves_straight_line(const Instruction *found) {
   return is_call(found) || is_jump(found) || is_return(found);
}

/* Zeroed memory, and a growing list, for VG_(free) and VG_(deleteXA). */
void *new_items(SizeT count, SizeT item_size);
XArray *new_list(SizeT item_size);
/* Deletes the list, and returns its items in memory from new_items. */
void *items_of_list(XArray *list, SizeT item_size, UInt *count);

#define FOR_EACH_STEP(step, analysis)                                                              \
   for (Step * (step) = (analysis)->steps; (step) < end_of_steps(analysis); (step)++)
#define FOR_EACH_EXIT(edge, block)                                                                 \
   for (const Edge *(edge) = (block)->exits; (edge) < (block)->exits + (block)->exit_count;        \
        (edge)++)
#define FOR_EACH_ENTRY(edge, block)                                                                \
   for (const Edge *(edge) = (block)->entries; (edge) < (block)->entries + (block)->entry_count;   \
        (edge)++)
