/* Prints the counters for --stats=yes. */
#include "base/stats.h"

#include "pub_tool_libcprint.h"

Stats stats;

void stats_print(void) {
#define PRINT_STAT(name, text) VG_(dmsg)("taintcheck: %'15llu %s\n", stats.name, text);
   FOR_EACH_STAT(PRINT_STAT)
}
