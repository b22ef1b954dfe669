/* The core's first step after it has found its folder, before it reads options or the program. */
#pragma once

#include "core/private.h"

CORE_WRAPPED(void, VG_(split_up_argv), (Int argc, HChar **argv));
