/* Keeps the layout helper's answers between runs. */
#pragma once

#include "objects/dwarf/helper.h"

/* As helper_ask, for a file with that fingerprint. An answer that is larger than `most_bytes` is
   not kept. */
HelperAnswer ask_with_cache(const HChar *file, ULong fingerprint, HelperQuestion wanted,
                            ULong most_bytes, Bool *has_saved);
