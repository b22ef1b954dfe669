/* Faults of the program's own accesses. */
#pragma once

#include "pub_tool_basics.h"

/* The program has, or has had, a handler that may resume it after a fault. */
extern Bool program_handles_faults;

/* After the program has set the action for a signal. */
void note_signal_action(Int number);
