/* Follows the command's processes, and puts the chosen programs under the tool. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Follows the thread, and all that it starts. Returns false, with errno set, if it cannot. */
bool trace(pid_t thread);

/* Takes a result of waitpid, and lets the process go on. True if a signal has stopped it. */
bool handle_status(pid_t pid, int status);
