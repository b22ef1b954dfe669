/* The tool's command-line flags. One table in options.c parses them and prints --help. */
#pragma once

#include "pub_tool_basics.h"

typedef enum { FAST_PATHS_NONE, FAST_PATHS_IR, FAST_PATHS_ALL } FastPaths;

typedef struct {
   Int check_stack;
   Int check_globals;
   Int partial_loads_ok;
   Int show_mismatched_frees;
   Int malloc_fill, free_fill; /* a byte, or -1 */
   Int fast_paths;             /* a FastPaths */
} Options;

extern Options options;

void options_register(void);
