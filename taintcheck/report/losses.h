/* Loss records, and how the results of a leak search are worded. */
#pragma once

#include "marks/threads.h"
#include "report/leak_kind.h"

#include "pub_tool_basics.h"

typedef struct {
   SizeT bytes, blocks;
   SizeT indirect_bytes; /* in blocks that only these definitely lost ones point to */
} Amount;

enum { MOST_NAMED_THREADS = 3 };

/* The blocks of one kind that were allocated from one place. */
typedef struct {
   LeakKind kind;
   UInt stack;
   Amount now, before;
   UInt number, out_of;
   Bool shows_change;
   Bool has_resized_block;                /* one of its blocks came from realloc of another block */
   ThreadTag threads[MOST_NAMED_THREADS]; /* that have allocated its blocks */
   UInt thread_count;                     /* one more than fit, if there are others */
} LossRecord;

typedef struct {
   const HChar *name; /* in flags and suppressions */
   const HChar *phrase;
   const HChar *xml_kind;
} LeakWording;

extern const LeakWording leak_wordings[LEAK_KIND_COUNT];
extern UInt leak_search_count;

/* Returns whether the record is suppressed. */
Bool report_loss(ThreadId tid, const LossRecord *record, Bool is_shown, Bool is_error);
/* Prints the first line of the record's report. */
void print_loss(const LossRecord *record);
/* Prints the line that follows its stack in a program with threads. */
void print_threads_of_loss(const LossRecord *record);
/* A line of the leak summary. `before` is NULL if the change is not to be shown. */
void print_leak_total(const HChar *label, Amount now, const Amount *before);
