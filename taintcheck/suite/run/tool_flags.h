/* The command line of the tool in each checked process. */
#pragma once

#include "suite/run/launch.h"

/* Tries the user's options once to set `settings.settled_flags`. Fails if the tool refuses them. */
void settle_tool_flags(void);

const char *tool_path(void);
/* The flag that gives the process the stack that it has natively, for the caller to free; or NULL
   if it needs none. */
char *stack_flag(const Launch *launch);
/* Each list and its strings are the caller's to free. */
List tool_arguments(const Launch *launch, const char *socket_name);
List tool_environment(const Launch *launch, bool is_python);
