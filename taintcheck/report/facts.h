/* What a report can say about an area. */
#pragma once

#include "marks/table.h"
#include "objects/dwarf/variables.h"

typedef struct {
   AreaKind kind; /* AREA_NONE if there is no area */
   Mark mark;     /* NO_MARK for a variable whose address has not been taken */
   Bool is_dead;
   Bool has_range;
   Range range;
   const HChar *noun;           /* "block", "local variable", ... */
   Declaration declaration;     /* any part may be missing */
   const HChar *object;         /* the file that holds it, where there is no declaration */
   const HChar *ending;         /* how it ended, for an area that is not freed */
   UInt ending_line;            /* in the declaration's file; 0 if `ending` needs none */
   UInt allocated_at, freed_at; /* unique numbers of stacks, or 0 */
} AreaFacts;

/* The two sides of an illegal access. */
typedef struct {
   AreaFacts own;   /* the area that the pointer belongs to */
   AreaFacts there; /* the area at the address; for a pointer with no mark, the nearest one */
   AreaFacts unset; /* where the pointer was read from, if nothing had been written there */
   AreaFacts member, member_hit; /* within `own`, if the pointer belongs to a member */
   Bool has_been_printed;
} Scene;
