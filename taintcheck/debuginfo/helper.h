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

typedef struct {
   Bool variables, inlines, types;
} HelperQuestion;

HelperAnswer helper_ask(const HChar *file, HelperQuestion wanted);

void helper_release(HelperAnswer *answer);
