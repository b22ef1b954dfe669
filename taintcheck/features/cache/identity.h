/* What must be the same in two runs, for an object's translations to be the same. */
#pragma once

#include "objects/object.h"

#include "libvex.h"

/* Covers the tool's build, the processor, the flags, the object's address, and what its symbols and
   DWARF have said. Never 0. */
ULong key_of(Object *object, const VexArchInfo *processor);

/* Changes whenever the file is written to. 0 if that could not be told from a later write, or the
   file is gone. */
ULong stamp_of_file(const HChar *path);
ULong stamp_of(Object *object);

/* Reads all of that file. 0 if it is gone. */
ULong hash_of_contents(Object *object);
