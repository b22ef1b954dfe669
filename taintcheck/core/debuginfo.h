/* The core's private side of debug information. */
#pragma once

#include "core/private.h"

CORE_VARIABLE(Bool, VG_(clo_read_inline_info));
CORE_FUNCTION(SysRes, VG_(am_mmap_anon_float_valgrind), (SizeT length));
