/* The core's first steps, which come before the tool has started. */
#pragma once

#include "core/private.h"

/* The program's auxiliary vector: pairs of a type and a value. */
CORE_VARIABLE(UWord *, VG_(client_auxv));

/* A descriptor for the program's own file. */
CORE_VARIABLE(Int, VG_(cl_exec_fd));

/* The core keeps this many of the highest descriptors from the program. */
#define CORE_DESCRIPTORS 12

/* The core has found its folder, and has yet to read the options or load the program. */
void on_launch(HChar **arguments);

/* The file to load as the program, or NULL to search for the name on the command line. */
const HChar *on_program_search(void);

/* It has made a file to stand for one in /proc/self. `descriptor` is negative if that failed. */
void on_stand_in_made(Int descriptor, const HChar *path);

/* A descriptor to take both the log and the XML, whatever the flags say; or -1. */
Int on_log_channel(void);

/* It is about to open its log, which is `descriptor` or else -1. False sends the log nowhere. */
Bool on_log_opening(Int descriptor);
