/* The allocation functions that the program calls, and the checks on what it frees. */
#pragma once

#include "amd64/registers.h"

void allocation_init(void);

/* Returns NULL if there is no such service. */
Service allocator_service(UInt number);
