/* How the core names functions, and decides that one is replaced. */
#pragma once

#include "core/private.h"

#include "pub_tool_debuginfo.h"

/* The core would run `replacement` for `original`; the two are equal for most code. Returns what is
   to run. A wrapper can call the original. */
Addr on_redirection(Addr original, Addr replacement, Bool *is_wrapper);

/* What --soname-synonyms says, or NULL. */
CORE_VARIABLE(const HChar *, VG_(clo_soname_synonyms));

CORE_FUNCTION(Bool, vgPlain_get_fnname_no_cxx_demangle,
              (DiEpoch epoch, Addr addr, const HChar **name, const InlIPCursor *cursor));

/* The result lasts until the next call. */
CORE_FUNCTION(void, vgPlain_demangle,
              (Bool as_cxx, Bool as_z, const HChar *name, const HChar **result));
