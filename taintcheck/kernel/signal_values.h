/* A pointer that a program sends itself with sigqueue keeps its mark on the way through the
   kernel. */
#pragma once

#include "pub_tool_basics.h"

/* Each takes the address of a siginfo_t. */
void signal_value_sent(Addr info);
void signal_value_received(Addr info);
