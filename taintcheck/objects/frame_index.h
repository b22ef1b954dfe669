/* The whole row behind a FrameRule, for the unwinder. */
#pragma once

#include "objects/cfi.h"

#include "pub_tool_basics.h"

/* NULL if there is none. */
const CfiRow *cfi_row_at(Addr ip);
