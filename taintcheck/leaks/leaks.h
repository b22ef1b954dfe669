/* The search for blocks that the program can no longer reach. */
#pragma once

#include "marks/table.h"
#include "options.h"
#include "report/losses.h"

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

/* For pre_clo_init, post_clo_init and the end of the run. */
void leaks_add_flags(void);
void leaks_init(void);
void leaks_finish(void);

void leaks_search(ThreadId tid, const LeakSearch *search);

/* Whether realloc made one of the record's blocks out of another block. */
Bool leaks_has_resized_block(const LossRecord *loss);

/* Answers DO_LEAK_CHECK, COUNT_LEAKS and COUNT_LEAK_BLOCKS. False for any other request. */
Bool leaks_handle_request(ThreadId tid, UWord *args, UWord *result);

/* Carries out leak_check. `rest` is the state of the VG_(strtok_r) that read the command's name. */
void leaks_monitor_command(HChar **rest);

/* A custom allocator's chunk, which is searched as a block is. */
typedef struct {
   Range range;
   Mark mark;  /* or NO_MARK */
   UInt stack; /* the unique number of the stack that allocated it */
} LeakChunk;

/* Each search calls `list_chunks`, which calls `add` for every live chunk, in any order. Chunks may
   nest or overlap. A block or chunk that holds a chunk is left out, as under Memcheck. */
void leaks_set_chunk_source(void (*list_chunks)(void (*add)(LeakChunk chunk)));
