/* Looks ahead in the program's code, to see which registers it sets anew before it can read them.
 */
#pragma once

#include "base/range.h"

/* One bit for each general register's value, one for its pointer mark, and one for the flags. */
typedef ULong LiveSet;
enum { FIRST_MARK_BIT = 16 };
#define ALL_REGISTERS 0xFFFFFFFFULL
#define ALL_FLAGS (1ULL << 32)

/* Code that cannot change. The core may replace any function, so registers are followed only within
   `body`, which leaves out its function's first byte. Either may be empty. */
typedef struct {
   Range code, body;
   void (*note_read)(Range instruction); /* for each one that an answer rests on; may be NULL */
} CodeAhead;

/* Those of `wanted` that the code at `ip` may read. It does not look far. */
LiveSet live_at(Addr ip, const CodeAhead *ahead, LiveSet wanted);
