/* How the core decides that a function is replaced. */
#pragma once

#include "core/private.h"

#include "pub_tool_debuginfo.h"

CORE_WRAPPED(Addr, vgPlain_redir_do_lookup, (Addr original, Bool *is_wrapper));
CORE_FUNCTION(Bool, vgPlain_get_fnname_no_cxx_demangle,
              (DiEpoch epoch, Addr addr, const HChar **name, const InlIPCursor *cursor));
