/* A faster way to test the program's condition flags, where an earlier block has set them. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* The function to call for one of VEX's helpers: its own, or a faster one with the same results. */
const void *function_for(const IRCallee *helper);
