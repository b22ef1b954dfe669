/* The core's unwinder, one step at a time. */
#pragma once

#include "core/private.h"

CORE_VARIABLE(Int, VG_(clo_merge_recursive_frames));

/* The core's D3UnwindRegs. tests/scenarios/test_objects.py fails if that changes. */
typedef struct {
   Addr ip, sp, fp;
} UnwindRegisters;

/* Steps to the caller by the core's own call frame information. False if it has none. */
CORE_WRAPPED(Bool, VG_(use_CF_info), (UnwindRegisters * frame, Addr low, Addr high));
/* NULL, or what steps to the caller in the core's place. It sets `has_rules` if the core is to be
   asked after all. */
extern Bool (*step_by_own_rules)(UnwindRegisters *frame, Addr low, Addr high, Bool *has_rules);
/* It has none. Steps to the caller in another way, or returns False. */
Bool on_frame_without_rules(UnwindRegisters *frame, Addr low, Addr high);

static inline Bool step_by_core(UnwindRegisters *frame, Addr low, Addr high) {
   return WRAP(VG_(use_CF_info))(frame, low, high);
}

/* Narrows the first and last byte given to those of the stack that holds `sp`; both 0 if none. */
void find_stack_limits(Addr sp, Addr *low, Addr *high);
