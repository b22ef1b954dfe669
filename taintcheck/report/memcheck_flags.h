/* Flags that exist for compatibility with Memcheck, and that belong to no other module. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

void memcheck_flags_add(void);

/* True, False, or -1 if the flag was not given. */
extern Int realloc_zero_bytes_frees;
/* One note for all the flags on the command line that have no effect here. */
void note_ignored_flags(void);

/* No access to an ignored address is reported. */
void set_range_ignored(Range range, Bool is_ignored);
Bool is_ignored_address(Addr addr);

/* Whether --ignore-range-below-sp covers that distance below the stack pointer. */
Bool is_ignored_depth(SizeT depth);
