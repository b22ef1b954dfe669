/* Loads a small shared object into a program that has no dynamic linker. */
#pragma once

#include "objects/object.h"

/* Maps it and tells the core. No code of it runs. NULL if the file cannot be used. */
Object *load_object(const HChar *path);

/* Fills its table of addresses with those of the functions that `resolve` finds, or 0. */
void link_object(Object *object, Addr (*resolve)(const HChar *name));
