/* Makes a process that is stopped at the end of one execve call another. */
#pragma once

#include "suite/base/list.h"

#include <sys/types.h>
#include <sys/user.h>

/* What it takes to undo that. */
typedef struct {
   struct user_regs_struct registers;
   long code;
} Restart;

/* The call is made once the process goes on. If the call fails, the process stops with SIGTRAP.
   Returns false, with errno set and the process unharmed, if it cannot be arranged. */
bool arrange_restart(Restart *restart, pid_t pid, const char *path, List arguments,
                     List environment);

/* For a process that has stopped with SIGTRAP. If its call has failed, this puts the first program
   back as it was, and returns the error. Otherwise it returns 0. */
int undo_failed_restart(const Restart *restart, pid_t pid);
