/* Finds the service that a no-op in the preload stands for. A service is the tool's implementation
   of a replaced function; see preload/service.h. */
#pragma once

#include "amd64/registers.h"

#define NO_SERVICE (~0U)

/* NO_SERVICE for any other instruction. */
UInt service_number_at(Addr ip);

/* NULL if there is no such service. */
Service service_with_number(UInt number);
