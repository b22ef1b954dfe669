/* What the reader of ELF objects and the unwinder need from the core. */
#pragma once

#include "core/private.h"

CORE_FUNCTION(SysRes, VG_(pread), (Int fd, void *buffer, Int count, OffT offset));

/* The program's auxiliary vector: pairs of a type and a value. */
CORE_VARIABLE(UWord *, VG_(client_auxv));
CORE_VARIABLE(const HChar *, VG_(clo_extra_debuginfo_path));
