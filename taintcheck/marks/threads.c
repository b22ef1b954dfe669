/* Gives each thread a tag: its number, and how many threads have had that number before it. */
#include "marks/threads.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

#define FIRST_THREAD 1

Bool program_has_threads;
ThreadTag *making_threads;

/* For each number, how many threads have been started with it. The first thread does not count. */
static UInt *starts;

static void before_thread_starts(ThreadId parent, ThreadId child) {
   if (parent == VG_INVALID_THREADID)
      return;
   if (!program_has_threads) {
      starts = VG_(calloc)("taintcheck.threads", VG_N_THREADS, sizeof *starts);
      making_threads = reserve_table(MOST_ENTRIES * sizeof *making_threads);
      program_has_threads = True;
   }
   starts[child] = (starts[child] + 1) % (~0U / VG_N_THREADS);
}

void thread_tags_register(void) { VG_(track_pre_thread_ll_create)(before_thread_starts); }

static ThreadTag tag_of(ThreadId tid) { return starts[tid] * VG_N_THREADS + tid - FIRST_THREAD; }

ThreadTag tag_of_running_thread(void) {
   ThreadId tid = VG_(get_running_tid)();
   return tag_of(tid == VG_INVALID_THREADID ? FIRST_THREAD : tid);
}

ThreadName name_of_thread(ThreadTag tag) {
   ThreadId tid = tag % VG_N_THREADS + FIRST_THREAD;
   ThreadName name;
   VG_(sprintf)(name.text, "%sthread %u", tag == tag_of(tid) ? "" : "an earlier ", tid);
   return name;
}
