/* Lists the blocks behind the loss records of the last search. */
#pragma once

#include "pub_tool_basics.h"

typedef struct {
   UInt first, last; /* numbers of loss records; `last` may be past the end */
   UInt block_limit; /* 0 for all */
   UInt heuristics;  /* only blocks that one of these found; 0 for all */
} BlockChoice;

/* False if there is no such first record, or no search that still holds. */
Bool print_block_list(BlockChoice choice);
