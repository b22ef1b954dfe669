/* Gives marks to the pointers in an object's initialised data, such as `int *p = &global;`. */
#pragma once

#include "objects/object.h"

/* Call it once the object is relocated, and before any of its code runs. Later calls do nothing. */
void globals_seed(Object *object);

/* Whether the object is relocated by the time that its code at `ip` runs. */
Bool is_relocated_before(Object *object, Addr ip);
