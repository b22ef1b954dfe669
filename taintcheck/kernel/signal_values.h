/* Keeps the mark of a pointer that the program sends to itself with sigqueue. */
#pragma once

#include "pub_tool_basics.h"

/* Each takes the address of a siginfo_t. */
void signal_value_sent(Addr info);
void signal_value_received(Addr info);
