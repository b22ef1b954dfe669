/* What would keep the tool from starting in a process. */
#pragma once

#include "suite/run/launch.h"

/* The reason, for the caller to free; or NULL. `program` is the one that was chosen. */
char *obstacle_to_checking(Launch *launch, const char *program);
