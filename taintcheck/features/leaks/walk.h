/* Visits the pointers that the program holds. Never faults, and does not read pages that the
   program has never touched. */
#pragma once

#include "base/mark.h"
#include "base/range.h"

#include "pub_tool_basics.h"

typedef struct {
   Addr addr;                  /* in memory; 0 for a register */
   ThreadId tid;               /* for a register */
   const HChar *register_name; /* NULL for memory */
} Place;

/* Gets each aligned word that is not zero, and each unaligned one that has an area's mark, live or
   dead. The mark of an aligned word is whatever its shadow holds. */
typedef void (*PointerVisitor)(Pointer pointer, const Place *place, void *context);

/* The registers of all threads, the live parts of their stacks, and writable data and mappings. */
void walk_roots(PointerVisitor visit, void *context);
/* The same, but only the mappings whose sizes lie in that range. */
void walk_some_roots(Range sizes, PointerVisitor visit, void *context);
/* Every live heap block. */
void walk_blocks(PointerVisitor visit, void *context);
