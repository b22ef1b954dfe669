/* Finds the sites in decoded instructions, and wraps each value that one forms in a marker. */
#pragma once

#include "instrument/sums.h"

#include "pub_tool_tooliface.h"

/* Call once the run's first instruction has begun. */
void find_sites_at_start(Run *run);
/* Changes the statement in place. */
void find_sites_in(Run *run, IRStmt *statement);
void find_sites_at_end(Run *run);
