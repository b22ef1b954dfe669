/* The cache's folder. Its files hold code that will run, so only the user's own are trusted. Every
   failure is silent, and costs only speed. */
#pragma once

#include "base/range.h"

/* `chosen` may be NULL. False if there is no folder to use. */
Bool choose_folder(const HChar *chosen);

/* Maps the file with that key; empty if there is none to trust. Reading it may fault. */
Range map_cache_file(ULong key);

/* Makes it from the pieces that `write` gives to `write_piece`, and puts it in place at once. */
Bool replace_cache_file(ULong key, Bool (*write)(Int file, void *context), void *context);
Bool write_piece(Int file, const void *bytes, SizeT size);

/* Removes the files that were used longest ago. */
void trim_folder(ULong most_bytes);
