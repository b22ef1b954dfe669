/* A conservative collector reads a stack or a data segment word by word, through every area on the
   way. It is known by where it starts. */
#pragma once

#include "marks/mark.h"

/* A test runner finds the ends of its section by reading the entry beyond each, and looking for a
   magic number there. This is for a read through a live global's mark. */
Bool is_probe_beyond_table(Pointer pointer, SizeT size);

/* Both are for an aligned read of one word, outside the pointer's area. */
Bool is_scan_from_live_area(Pointer pointer);
Bool is_scan_from_dead_local(Pointer pointer);
