/* Loads a small shared object into a program that has no dynamic linker. */
#pragma once

#include "objects/object.h"

/* Maps it and tells the core. No code of it runs. NULL if the file cannot be used. */
Object *load_object(const HChar *path);

/* Fills the object's GOT with the addresses that `resolve` returns, which may be 0. */
void link_object(Object *object, Addr (*resolve)(const HChar *name));
