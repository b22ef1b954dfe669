/* Without its debug file, the dynamic linker's string functions have no names, and cannot be
   replaced. They read whole vectors, before the start of a string and after its end. */
#pragma once

#include "marks/mark.h"

/* Whether the running instruction is such a read. */
Bool is_loader_reading_vectors(Pointer pointer, SizeT size);
