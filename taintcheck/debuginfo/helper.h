/* Runs the layout helper where the program cannot see it. */
#pragma once

#include "pub_tool_basics.h"

/* Looks beside the tool's executable. Call before the program runs. */
void helper_locate(void);
const HChar *helper_path(void);
Bool helper_is_present(void);

typedef struct {
   void *bytes; /* a mapping of the tool's own, not yet checked; NULL after a failure */
   SizeT size;
   const HChar *failure;
} HelperAnswer;

HelperAnswer helper_ask(const HChar *file, Bool wants_variables, Bool wants_inlines);

void helper_release(HelperAnswer *answer);
