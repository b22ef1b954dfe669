/* What would keep the tool from starting in a process. */
#pragma once

#include "suite/run/launch.h"

/* The reason, for the caller to free; or NULL. `facts` are those of the chosen program. */
char *obstacle_to_checking(Launch *launch, ProgramFacts facts);
