/* Decides where the cache lies, and makes that folder. */
#pragma once

#include "pub_tool_basics.h"

/* Returns its absolute path, or NULL if there is no place for it. `chosen` is the value of
   --cache-dir, or NULL. */
const HChar *make_cache_folder(const HChar *chosen);
