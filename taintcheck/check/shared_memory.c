/* After a fork both processes have the same blocks, so one may put a pointer in shared memory for
   the other. Each has a shadow of its own, which would keep the old mark under the new value. */
#include "check/shared_memory.h"

#include "marks/shadow.h"

#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"

typedef struct Mapping {
   struct Mapping *next;
   Addr start, end;
   Bool has_other_writer;
} Mapping;

static Mapping *mappings;

static void add(Mapping mapping) {
   mapping.next = mappings;
   mappings = VG_(malloc)("taintcheck.shared_memory", sizeof mapping);
   *mappings = mapping;
}

void shared_memory_add(Addr start, SizeT size) {
   add((Mapping){.start = start, .end = start + size});
}

void shared_memory_remove(Addr start, SizeT size) {
   Addr end = start + size;
   for (Mapping **link = &mappings; *link;) {
      Mapping old = **link;
      if (old.end <= start || old.start >= end) {
         link = &(*link)->next;
         continue;
      }
      VG_(free)(*link);
      *link = old.next;
      if (old.start < start)
         add((Mapping){NULL, old.start, start, old.has_other_writer});
      if (old.end > end)
         add((Mapping){NULL, end, old.end, old.has_other_writer});
   }
}

void shared_memory_forget_marks(Bool has_written_file) {
   for (const Mapping *mapping = mappings; mapping; mapping = mapping->next)
      if (mapping->has_other_writer || has_written_file)
         shadow_clear(mapping->start, mapping->end - mapping->start);
}

static void before_fork(ThreadId tid) {
   (void)tid;
   for (Mapping *mapping = mappings; mapping; mapping = mapping->next)
      mapping->has_other_writer = True;
}

void shared_memory_init(void) { VG_(atfork)(before_fork, NULL, NULL); }
