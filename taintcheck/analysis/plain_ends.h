/* Where the lives of locals end in an unoptimised function, other than at its return. */
#pragma once

#include "objects/frame_rules.h"

/* Calls `found` once for each instruction before which some block has surely been left. Every
   variable that is not in scope there has ended. */
void find_ends_of_blocks(const FunctionShape *function, void (*found)(void *context, Addr ip),
                         void *context);

/* A call whose first argument is an object in the frame that DWARF does not describe. */
typedef struct {
   Addr returns_to, callee;
   Int offset;
} CallOnTemporary;

void find_calls_on_temporaries(const FunctionShape *function,
                               void (*found)(void *context, CallOnTemporary call), void *context);
