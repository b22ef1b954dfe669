/* The first memory that the core and the tool map. */
#pragma once

#include "core/private.h"

CORE_WRAPPED(SysRes, VG_(am_mmap_anon_float_valgrind), (SizeT size));

/* Zeroed pages, as from a mapping of their own. 0 once there are too few left. */
Addr take_start_up_memory(SizeT size);
