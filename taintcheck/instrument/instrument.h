/* VEX IR in, VEX IR out: adds the marks and the checks to a block of the program. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                 const VexGuestExtents *code, const VexArchInfo *host, IRType guest_word,
                 IRType host_word);
