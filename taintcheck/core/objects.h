/* What the reader of ELF objects and the unwinder need from the core. */
#pragma once

#include "core/private.h"

CORE_FUNCTION(SysRes, VG_(pread), (Int fd, void *buffer, Int count, OffT offset));

/* The program's auxiliary vector: pairs of a type and a value. */
CORE_VARIABLE(UWord *, VG_(client_auxv));
CORE_VARIABLE(const HChar *, VG_(clo_extra_debuginfo_path));
CORE_VARIABLE(Int, VG_(clo_merge_recursive_frames));

/* Narrows the first and last byte given to those of the stack that holds `sp`; both 0 if none. */
CORE_WRAPPED(void, VG_(stack_limits), (Addr sp, Addr *low, Addr *high));

/* The core's D3UnwindRegs. */
typedef struct {
   Addr ip, sp, fp;
} UnwindRegisters;

/* Steps to the caller by the core's own call frame information. False if it has none. */
CORE_FUNCTION(Bool, VG_(use_CF_info), (UnwindRegisters * frame, Addr low, Addr high));
