/* Scans a range of the program's memory for pointers, without faulting on pages that cannot be
   read. */
#pragma once

#include "base/range.h"
#include "features/leaks/walk.h"

/* Scans must come between these two calls, which open and close /proc/self/pagemap. */
void scans_begin(void);
void scans_end(void);

/* If set, asked before each piece of a scan, with the number of bytes that it would read. The scan
   stops when it returns False. */
extern Bool (*may_scan)(SizeT size);

void scan_range(Range range, PointerVisitor visit, void *context);
