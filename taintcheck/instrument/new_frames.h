/* Makes the memory of a new stack frame fresh, so that a local reads as unset until it is written.
 */
#pragma once

#include "instrument/sums.h"
#include "instrument/translation.h"

/* While instructions are as decoded: after one has written RSP. */
void watch_stack_growth(Run *run);

/* False if the call is not the marker that watch_stack_growth leaves. */
Bool instrument_stack_growth(Translation *translation, const IRDirty *call);

/* After a block's first IMark, and at the end of a block that makes a call. */
void instrument_function_entry(Translation *translation);
void instrument_call_to_anywhere(Translation *translation);
