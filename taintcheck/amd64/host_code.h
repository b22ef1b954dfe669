/* Questions about machine code that a back end has just made. */
#pragma once

#include "pub_tool_basics.h"

enum { MOST_WIDE_CONSTANTS = 2048 };

/* Where a block's code has constants of 64 bits. Only those can hold an address above 4 GB. */
typedef struct {
   Bool is_complete; /* else the code may have more */
   UInt count;
   UShort offsets[MOST_WIDE_CONSTANTS]; /* of each constant's first byte */
} WideConstants;

static inline void begin_wide_constants(WideConstants *constants) {
   constants->is_complete = True;
   constants->count = 0;
}

static inline void add_wide_constant(WideConstants *constants, UInt offset) {
   if (constants->count < MOST_WIDE_CONSTANTS)
      constants->offsets[constants->count++] = offset;
   else
      constants->is_complete = False;
}

/* Adds the constants of the instructions between the offsets `start` and `end` in `code`. This is
   for the code of VEX's back end, which does not say where it has put them. */
void find_wide_constants(const UChar *code, UInt start, UInt end, WideConstants *constants);

Bool has_only_whole_instructions(const UChar *start, const UChar *end);
