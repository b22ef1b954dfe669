/* A word that may lie at any address, and in memory of any type. */
#pragma once

#include "pub_tool_basics.h"

typedef ULong __attribute__((aligned(1), may_alias)) LooseWord;
