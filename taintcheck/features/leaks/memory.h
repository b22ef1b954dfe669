/* Reads the program's memory, whatever the program has done to it. */
#pragma once

#include "base/range.h"
#include "features/leaks/walk.h"

/* A scan must lie between these two. They keep the kernel's map of pages open. */
void scans_begin(void);
void scans_end(void);

/* NULL, or what is asked before each piece of a scan, with the bytes that it would read. Once it
   refuses, the scan is cut short. */
extern Bool (*may_scan)(SizeT size);

void scan_range(Range range, PointerVisitor visit, void *context);
