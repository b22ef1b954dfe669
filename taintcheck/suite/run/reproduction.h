/* The command that shows a process's fault again. */
#pragma once

#include "suite/run/launch.h"

/* A <usercomment> for the process's XML, which merge/reader.c reads. The caller frees it.
   `environment` is the one that the tool gets. */
char *describe_reproduction(const Launch *launch, List environment);
