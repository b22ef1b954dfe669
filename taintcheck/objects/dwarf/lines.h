/* Supplies the core with source lines and inlined calls, in place of its own DWARF readers. */
#pragma once

#include "objects/object.h"

/* With --keep-debuginfo=yes, the core needs an object's lines before it is unloaded. */
void keep_lines(Object *object);
