/* The C library's string and memory functions, carried out by the tool. */
#pragma once

#include "amd64/registers.h"

/* `number` counts from FIRST_STRING_SERVICE. Returns NULL if there is no such service. */
Service string_service(UInt number);
