/* The addresses among an object's constants that its code or its data refers to. */
#pragma once

#include "objects/object.h"

/* The lowest such address from `addr` on, or 0. The first call for an object reads all of its
   code. */
Addr next_reference(Object *object, Addr addr);
