/* What must be the same in two runs, for an object's translations to be the same. */
#pragma once

#include "objects/object.h"

#include "libvex.h"

/* Differs between any two builds of the tool. */
ULong hash_of_build(void);

/* Covers the tool's build, the processor, the flags, the object's address, and what its symbols and
   DWARF have said. Never 0. */
ULong key_of(Object *object, const VexArchInfo *processor);
