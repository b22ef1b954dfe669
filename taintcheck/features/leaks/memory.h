/* Reads the program's memory, whatever the program has done to it. */
#pragma once

#include "base/range.h"
#include "features/leaks/walk.h"

/* A scan must lie between these two. They keep the kernel's map of pages open. */
void scans_begin(void);
void scans_end(void);

void scan_range(Range range, PointerVisitor visit, void *context);
