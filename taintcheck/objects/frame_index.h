/* Gives the unwinder the full .eh_frame row for an address, of which a FrameRule is only a part. */
#pragma once

#include "objects/cfi.h"

#include "pub_tool_basics.h"

/* NULL if there is none. */
const CfiRow *cfi_row_at(Addr ip);
