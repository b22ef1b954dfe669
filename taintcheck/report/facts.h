/* What a report can say about an area. */
#pragma once

#include "marks/threads.h"
#include "objects/dwarf/variables.h"

typedef struct {
   AreaKind kind; /* AREA_NONE if there is no area */
   Mark mark;     /* NO_MARK for a variable whose address has not been taken */
   Bool is_dead;
   Bool has_range;
   Range range;
   const HChar *noun;           /* "block", "local variable", ... */
   Declaration declaration;     /* any part may be missing */
   const HChar *object;         /* the ELF file that holds it, shown if there is no declaration */
   const HChar *ending;         /* how it ended, if not by being freed */
   UInt ending_line;            /* the line on which it ended, in the declaration's file; or 0 */
   UInt allocated_at, freed_at; /* call stacks, as the core's ExeContext numbers; or 0 */
   ThreadTag allocated_by, freed_by;
   const HChar *made_by, *ended_by; /* for a mapping: the system calls that have those stacks */
   const HChar *file;               /* that a mapping shows, or NULL */
} AreaFacts;

/* Where an uninitialised value comes from. */
typedef struct {
   const HChar *maker; /* "a heap allocation", ...; NULL if the error is not about such a value */
   UInt stack;         /* as the core's ExeContext number; or 0 */
   Bool is_block;      /* or a chunk */
   AreaFacts local;    /* the variable, if it is known */
} OriginFacts;

/* The C++ container that a pointer came from. */
typedef struct {
   const HChar *type; /* NULL if there is none */
   const HChar *name; /* NULL unless it lies in a variable */
   Range elements;
   SizeT size, capacity; /* in bytes */
   SizeT element_size;   /* 0 if it is not known */
   Bool has_capacity;
   Bool is_at_fault; /* the access stays within the block or variable that holds the elements */
} ContainerFacts;

/* The areas that an illegal access involves: the pointer's own, and the one that it hits. */
typedef struct {
   AreaFacts own;   /* the area that the pointer belongs to */
   AreaFacts there; /* the area at the address; for a pointer with no mark, the nearest one */
   AreaFacts member, member_hit; /* within `own`, if the pointer belongs to a member */
   ContainerFacts container;
   OriginFacts origin;
   const HChar *unset_bytes; /* for a buffer: a line that says which bytes are not set */
   Bool has_been_printed;
} Scene;
