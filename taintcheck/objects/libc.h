/* Recognises musl, and the C library inside a static program. */
#pragma once

#include "objects/image.h"

Bool is_shared_musl(const Image *image);

/* Sets the object's `libc`, if its symbols show one. */
void find_static_libc(Image *image);
