/* Finds the programs that are installed with the tool. */
#pragma once

#include "pub_tool_basics.h"

/* Writes the path that `name` has in the folder of the tool's real file. `path` needs room for
   VKI_PATH_MAX bytes and the name. Returns False, and leaves it alone, if /proc does not tell. */
Bool path_beside_tool(const HChar *name, HChar *path);
