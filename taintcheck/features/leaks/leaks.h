/* The leak check: a search for blocks that the program can no longer reach. */
#pragma once

#include "areas/heap/heap.h"
#include "base/mark.h"
#include "base/options.h"
#include "base/range.h"
#include "features/feature.h"

/* Which loss records to show, by how they compare with the search before. */
typedef enum { RECORDS_ANY, RECORDS_ADDED, RECORDS_CHANGED, RECORDS_NEW } RecordChoice;

typedef struct {
   LeakDetail detail;
   UInt shown_kinds, error_kinds; /* sets, with bit N for LeakKind N */
   UInt heuristics;
   RecordChoice choice;
   UInt record_limit; /* only so many of the largest are shown; 0 for all */
   Bool is_from_monitor;
} LeakSearch;

extern const Feature leaks_feature;

/* Prints the heap's summary, and searches once more if the flags ask for it. */
void leaks_finish(void);

void leaks_search(ThreadId tid, const LeakSearch *search);

/* Answers DO_LEAK_CHECK, COUNT_LEAKS and COUNT_LEAK_BLOCKS. False for any other request. */
Bool leaks_handle_request(ThreadId tid, UWord *args, UWord *result);

/* Carries out leak_check. `rest` is the state of the VG_(strtok_r) that read the command's name. */
void leaks_monitor_command(HChar **rest);
/* Likewise for block_list and who_points_at. */
void block_list_command(HChar **rest);
void who_points_at_command(HChar **rest);

/* A custom allocator's chunk, which is searched as a block is. */
typedef struct {
   Range range;
   Mark mark;  /* or NO_MARK */
   UInt stack; /* the call stack that allocated it */
} LeakChunk;

typedef struct {
   /* Calls `add` for every live chunk, in any order. Chunks may nest or overlap. A block or chunk
      that holds a chunk is left out of the search, as under Memcheck. */
   void (*list)(void (*add)(LeakChunk chunk));
   /* Adds the chunks that count as in use at exit. */
   void (*add_to_totals)(HeapTotals *totals);
} ChunkSource;

/* Empty until the program has chunks. */
extern ChunkSource chunk_source;
