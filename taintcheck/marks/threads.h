/* Which thread has made each block or chunk, for reports. Nothing is stored until the program has
   started a second thread. */
#pragma once

#include "marks/table.h"

/* Valgrind gives an ended thread's number to the next that starts. A tag tells the two apart. The
   first thread's is 0. */
typedef UInt ThreadTag;

extern Bool program_has_threads;

/* Call from pre_clo_init. */
void thread_tags_register(void);

ThreadTag tag_of_running_thread(void);
static inline ThreadTag running_tag(void) {
   return UNLIKELY(program_has_threads) ? tag_of_running_thread() : 0;
}

/* One for each entry of the mark table. */
extern ThreadTag *making_threads;

/* For a new block or chunk, and the stack that has allocated it. */
void record_making_thread(Mark mark, UInt stack);
static inline void note_making_thread(Mark mark, UInt stack) {
   if (UNLIKELY(program_has_threads))
      record_making_thread(mark, stack);
}

/* For a live mark. */
static inline ThreadTag making_thread_of(Mark mark) {
   return UNLIKELY(program_has_threads) ? making_threads[entry_of(mark)] : 0;
}

/* An uninitialised value's origin is only the stack that allocated its block. So each such stack
   has a thread too, or SEVERAL_THREADS. Only for a program with threads. */
#define SEVERAL_THREADS (~0U)
ThreadTag thread_of_stack(UInt stack);

/* "thread 2", or "an earlier thread 2" if another has had that number since. */
typedef struct {
   HChar text[40];
} ThreadName;
ThreadName name_of_thread(ThreadTag tag);
