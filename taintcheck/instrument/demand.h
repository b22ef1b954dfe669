/* Finds the temporaries whose marks are used. Translation time grows with the IR, so it is
   cheaper not to build the others than to let VEX remove them. */
#pragma once

#include "instrument/translation.h"

#include "pub_tool_tooliface.h"

void find_needed_marks(Translation *translation, const IRSB *block, Bool needs_target);
