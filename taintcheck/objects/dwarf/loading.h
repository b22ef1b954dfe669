/* Gets each object's table of debug information from the DWARF helper, taintcheck-layout. */
#pragma once

#include "objects/dwarf/helper.h"
#include "objects/dwarf/table.h"
#include "objects/dwarf/variables.h"

/* Never freed. The table is empty if the object has no DWARF or it could not be read. */
typedef struct ObjectDebugInfo {
   const Table *table_with_types; /* NULL until it is asked for */
   const Table *table;
   FunctionInfo **functions; /* one for each in the table, made on demand */
   Bool has_given_lines;     /* to the core */
   Bool is_put_off;          /* not read yet; see helper_must_wait */
} ObjectDebugInfo;

/* Call in the child of a fork, where the helper can run again. */
void read_what_was_put_off(ThreadId tid);

/* Runs the helper at the first call for an object with DWARF. */
ObjectDebugInfo *debug_info_of(Object *object);

/* If set, the cache's function that is called in place of helper_ask. */
extern HelperAnswer (*ask_or_reuse)(const HChar *file, ULong fingerprint, HelperQuestion wanted);

/* Asks the debuginfod servers for a debug file; see fetch_debug_file. */
HChar *ask_servers_for(const HChar *build_id);

/* Reads the file again, with the type of every variable. Empty if that fails. */
const Table *table_with_types(Object *object);
