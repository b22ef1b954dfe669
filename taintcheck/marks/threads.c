/* Gives each thread a tag: its number, and how many threads have had that number before it. */
#include "marks/threads.h"

#include "pub_tool_execontext.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

#define FIRST_THREAD 1

Bool program_has_threads;
ThreadTag *making_threads;

/* For each number, how many threads have been started with it. The first thread does not count. */
static UInt *starts;

/* For each of the core's stacks, whose numbers are multiples of 4: its tag plus 1, or 0 for none.
 */
#define MOST_STACKS (1U << 26)
static ThreadTag *by_stack;
/* Those up to here were recorded before there was a second thread. */
static UInt last_early_stack;

static void make_tables(void) {
   starts = VG_(calloc)("taintcheck.threads", VG_N_THREADS, sizeof *starts);
   making_threads = reserve_table(MOST_ENTRIES * sizeof *making_threads);
   by_stack = reserve_table(MOST_STACKS * sizeof *by_stack);
   /* No stack of the program's has the tool's own address, so this one is the newest. */
   last_early_stack =
      VG_(get_ECU_from_ExeContext)(VG_(make_depth_1_ExeContext_from_Addr)((Addr)make_tables));
   program_has_threads = True;
}

static void before_thread_starts(ThreadId parent, ThreadId child) {
   if (parent == VG_INVALID_THREADID)
      return;
   if (!program_has_threads)
      make_tables();
   starts[child] = (starts[child] + 1) % (~0U / VG_N_THREADS - 1);
}

void thread_tags_register(void) { VG_(track_pre_thread_ll_create)(before_thread_starts); }

static ThreadTag tag_of(ThreadId tid) { return starts[tid] * VG_N_THREADS + tid - FIRST_THREAD; }

ThreadTag tag_of_running_thread(void) {
   ThreadId tid = VG_(get_running_tid)();
   return tag_of(tid == VG_INVALID_THREADID ? FIRST_THREAD : tid);
}

void record_making_thread(Mark mark, UInt stack) {
   ThreadTag running = making_threads[entry_of(mark)] = tag_of_running_thread();
   if (stack / 4 >= MOST_STACKS)
      return;
   ThreadTag *known = &by_stack[stack / 4];
   Bool is_new = !*known && stack > last_early_stack;
   *known = is_new || thread_of_stack(stack) == running ? running + 1 : SEVERAL_THREADS;
}

ThreadTag thread_of_stack(UInt stack) {
   ThreadTag known = stack / 4 < MOST_STACKS ? by_stack[stack / 4] : SEVERAL_THREADS;
   return known && known != SEVERAL_THREADS ? known - 1 : known;
}

ThreadName name_of_thread(ThreadTag tag) {
   if (tag == SEVERAL_THREADS)
      return (ThreadName){"one of several threads"};
   ThreadId tid = tag % VG_N_THREADS + FIRST_THREAD;
   ThreadName name;
   VG_(sprintf)(name.text, "%sthread %u", tag == tag_of(tid) ? "" : "an earlier ", tid);
   return name;
}
