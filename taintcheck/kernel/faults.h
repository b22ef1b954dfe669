/* Handles the signals that the program's own accesses raise, such as SIGSEGV. */
#pragma once

#include "pub_tool_basics.h"

/* The program has, or has had, a handler that may resume it after a fault. */
extern Bool program_handles_faults;

/* Call after the program has set the action for a signal. */
void note_signal_action(Int number);
