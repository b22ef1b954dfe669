/* The core's unwinder, one step at a time. */
#pragma once

#include "core/private.h"

CORE_VARIABLE(Int, VG_(clo_merge_recursive_frames));

/* The core's D3UnwindRegs. tests/scenarios/test_objects.py fails if that changes. */
typedef struct {
   Addr ip, sp, fp;
} UnwindRegisters;

/* Steps to the caller by the core's own call frame information. False if it has none. */
CORE_FUNCTION(Bool, VG_(use_CF_info), (UnwindRegisters * frame, Addr low, Addr high));

/* Narrows the first and last byte given to those of the stack that holds `sp`; both 0 if none. */
void find_stack_limits(Addr sp, Addr *low, Addr *high);
