/* Ends the run when the tool or the core has run out of memory or of room in a table. */
#pragma once

#include "pub_tool_basics.h"

/* Prints the message, which should give the cause and a cure, then the summary of errors so far. */
__attribute__((noreturn)) void give_up(const HChar *format, ...) PRINTF_CHECK(1, 2);
