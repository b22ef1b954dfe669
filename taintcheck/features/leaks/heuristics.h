/* Memcheck's leak heuristics: layouts in which an interior pointer is the normal way to hold a
   block. They are needed only for pointers with no mark. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

/* A set has bit N - 1 for heuristic N. */
typedef enum {
   HEURISTIC_NONE,
   HEURISTIC_STRING,
   HEURISTIC_LENGTH,
   HEURISTIC_ARRAY,
   HEURISTIC_BASE_CLASS,
   HEURISTIC_COUNT
} Heuristic;

#define HEURISTIC_NAMES "stdstring,length64,newarray,multipleinheritance"
#define ALL_HEURISTICS ((1U << (HEURISTIC_COUNT - 1)) - 1)

const HChar *heuristic_name(Heuristic heuristic);
/* The first heuristic in `set` by which `addr` counts as a reference to `block`. */
Heuristic heuristic_for(Addr addr, Range block, UInt set);
