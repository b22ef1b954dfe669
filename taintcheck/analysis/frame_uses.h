/* How a function uses the places in its stack frame. Offsets count from the CFA. A frame whose
   distance from the CFA is not fixed, as after a realignment, shows no uses. */
#pragma once

#include "amd64/instruction.h"
#include "analysis/variables.h"

typedef enum {
   USE_READS = 1,
   USE_WRITES = 2,
   USE_TAKES_ADDRESS = 4,   /* into a register */
   USE_PASSES_ADDRESS = 8,  /* it is in an argument register at a call */
   USE_STORES_ADDRESS = 16, /* other than in a spill slot */
   USE_ESCAPES = USE_PASSES_ADDRESS | USE_STORES_ADDRESS,
   USE_ANY = 31,
} UseKind;

typedef struct {
   Addr ip;
   /* Unless the use is exact, these are the lowest and the highest address that its own address
      was computed from. */
   Int offset, last_offset;
   UChar size; /* of a read or a write */
   UChar kinds;
   UChar reg;      /* that takes or holds the address; else NO_REGISTER */
   Bool is_exact;  /* it is always at `offset` */
   Bool is_direct; /* the instruction itself counts from RSP or from the frame pointer */
   Bool is_move;   /* a plain load or store, whose size is sure */
} FrameUse;

/* Valid until other functions are asked about. */
typedef struct {
   const FrameUse *first, *end;
} FrameUses;

#define FOR_EACH_USE(use, uses)                                                                    \
   for (const FrameUse *(use) = (uses).first; (use) < (uses).end; (use)++)

/* False for a realigned frame, and where some code could not be followed. */
Bool are_all_uses_known(const FunctionShape *function);

/* Those with an offset in [start, end), sorted by offset and then by instruction. */
FrameUses uses_between(const FunctionShape *function, Long start, Long end);
/* All of their kinds; USE_ANY unless all uses are known. */
UInt kinds_of_use(const FunctionShape *function, Long start, Long end);

/* Whether the function may read [start, end), or let its address escape, before it has itself
   written all of it. True where the code cannot be followed. */
Bool may_be_used_unwritten(const FunctionShape *function, Long start, Long end);

/* Whether the register surely holds one place of the frame just before the instruction at `ip`. */
Bool holds_place_at(const FunctionShape *function, Addr ip, UInt reg, Long *offset);

/* For a function with a frame pointer: whether the instruction names a place by RBP, with or
   without an index. */
static inline Bool names_place(const Instruction *instruction, Long *offset) {
   *offset = (Long)instruction->address.displacement - FRAME_POINTER_OFFSET;
   return instruction->has_memory && instruction->address.base == RBP;
}
