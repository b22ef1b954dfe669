/* Counts of what the tool does, for --stats=yes. */
#pragma once

#include "pub_tool_basics.h"

#define FOR_EACH_STAT(STAT)                                                                        \
   STAT(guest_bytes, "bytes of program translated")                                                \
   STAT(host_bytes, "bytes of code generated")                                                     \
   STAT(blocks_left_to_vex, "blocks left to VEX's own back end")                                   \
   STAT(careful_blocks, "blocks translated to follow unset bits")                                  \
   STAT(careful_entries, "changes from a quick block to a careful one")                            \
   STAT(traces, "traces made of hot paths")                                                        \
   STAT(blocks_in_traces, "blocks in traces")                                                      \
   STAT(trace_bytes, "bytes of code generated for traces")                                         \
   STAT(departures_made, "ways out of traces that were taken")                                     \
   STAT(slow_departures, "times that a trace was left for a slow path")                            \
   STAT(translations_reused, "blocks taken from the cache")                                        \
   STAT(translations_read_ahead, "of those, before the program reached them")                      \
   STAT(translations_verified, "blocks compared with the cache")                                   \
   STAT(symbol_tables_reused, "tables of symbols taken from the cache")                            \
   STAT(functions_analysed, "functions analysed")                                                  \
   STAT(checks_emitted, "checks emitted")                                                          \
   STAT(checks_left_out, "checks left out (stack pointer or constant address)")                    \
   STAT(slow_unmarked, "slow path: the pointer has no mark")                                       \
   STAT(slow_mixed, "slow path: the pointer has a sum or fragment of marks")                       \
   STAT(slow_live, "slow path: the pointer has a live area's mark")                                \
   STAT(slow_dead, "slow path: the pointer has a dead area's mark")                                \
   STAT(sites, "instructions that take the address of a local or global")                          \
   STAT(site_calls, "calls to find a local's mark")                                                \
   STAT(local_areas, "areas made for locals")                                                      \
   STAT(global_areas, "areas made for globals and thread-locals")                                  \
   STAT(part_entries, "most areas of members at once, and of containers")                          \
   STAT(guessed_areas, "areas made for ambiguous addresses")

typedef struct {
#define DECLARE_STAT(name, text) ULong name;
   FOR_EACH_STAT(DECLARE_STAT)
#undef DECLARE_STAT
} Stats;

extern Stats stats;

void stats_print(void);
