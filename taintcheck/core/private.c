/* Ends a run in which one of the core's private structures is not what the tool takes it to be. */
#include "core/private.h"

#include "pub_tool_libcassert.h"

/* Writes straight to standard error, since the structure in doubt may be the log's. */
CORE_FUNCTION(void, VG_(debugLog), (Int level, const HChar *module, const HChar *format, ...));

void expect_of_core(Bool holds, const HChar *structure) {
   if (LIKELY(holds))
      return;
   VG_(debugLog)
   (0, "taintcheck", "this Valgrind has changed its private structure %s.\n", structure);
   VG_(debugLog)(0, "taintcheck", "Use a version that docs/installing.md lists.\n");
   VG_(exit)(1);
}
