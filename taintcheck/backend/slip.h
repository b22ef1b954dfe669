/* A slip is a mistake that one of our passes has made. With --verify-passes=yes, a verifier looks
   for slips after each pass. */
#pragma once

#include "pub_tool_basics.h"

/* A rule that a pass has broken. `what` is NULL if it has broken none. */
typedef struct {
   const HChar *what;
   UInt place; /* the number of the statement or operation */
} Slip;

/* If there is a slip, ends the run with a message that names the pass and the program's code. */
void expect_no_slip(const HChar *pass, Addr block, Slip slip);
