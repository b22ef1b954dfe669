/* Reuses the record of a library that is loaded again at the same address, with all that has been
   learnt about it. So reloading costs neither memory nor a second reading. */
#pragma once

#include "objects/image.h"

void keep_for_reload(Image *unloaded);

/* Returns `fresh`; or else frees that, and returns the earlier record of the same object. */
Image *earlier_record_or(Image *fresh);
