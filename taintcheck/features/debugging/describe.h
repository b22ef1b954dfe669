/* Describes one address or pointer for gdb or a client request, in the words of a report. */
#pragma once

#include "check/access.h"

/* Whether the access would pass with no report. It ignores --marks=N. */
Bool can_reach(Pointer pointer, SizeT size, AccessKind kind);

void print_memory_at(Addr addr);
void print_pointer(Pointer pointer);
