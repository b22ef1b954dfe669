/* Where the core learns of a ring for asynchronous I/O, which the kernel maps by itself. */
#pragma once

#include "core/private.h"

CORE_WRAPPED(void, vgSysWrap_linux_sys_io_setup_after,
             (ThreadId tid, void *arguments, void *status));
CORE_FUNCTION(SysRes, vgPlain_am_mmap_anon_float_client, (SizeT size, Int protection));
