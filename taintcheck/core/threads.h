/* The last moments at which the core still shows a thread's registers to a tool. */
#pragma once

#include "core/private.h"

/* `tid` is ending the process, or replacing it by exec. */
CORE_WRAPPED(void, VG_(nuke_all_threads_except), (ThreadId tid, Int reason));
/* `tid` ends, and is not the last to. */
CORE_WRAPPED(void, VG_(exit_thread), (ThreadId tid));
