/* Finds the service that an instruction of the preload stands for. */
#pragma once

#include "amd64/registers.h"

#define NO_SERVICE (~0U)

/* NO_SERVICE for any other instruction. */
UInt service_number_at(Addr ip);

/* NULL if there is no such service. */
Service service_with_number(UInt number);
