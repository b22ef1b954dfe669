/* Ends a run that the tool or the core has no room to go on with. */
#pragma once

#include "pub_tool_basics.h"

/* The log gets the cause and a cure, and the reports so far get their summary. */
__attribute__((noreturn)) void give_up(const HChar *format, ...) PRINTF_CHECK(1, 2);
