/* Visits the pointers in the roots of a leak search, and in heap blocks. The roots are every
   mapping that the program may have written, less the dead parts of stacks. */
#include "features/leaks/walk.h"

#include "areas/heap/heap.h"
#include "features/leaks/memory.h"
#include "features/leaks/threads.h"

#include "pub_tool_aspacehl.h"
#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

typedef struct {
   PointerVisitor visit;
   void *context;
   XArray *dead_stack; /* of Range, by address */
   Word next_dead;
} Walk;

static Int compare_starts(const void *one, const void *other) {
   Addr first = ((const Range *)one)->start;
   Addr second = ((const Range *)other)->start;
   return (first > second) - (first < second);
}

/* Reading a device can hang, or have side effects. Anonymous memory counts even if it is read-only,
   as it may have been filled first. */
static Bool may_hold_pointers(const NSegment *segment) {
   if (segment->kind != SkFileC)
      return segment->hasR;
   const HChar *path = VG_(am_get_filename)(segment);
   Bool is_device = VKI_S_ISCHR(segment->mode) || VKI_S_ISBLK(segment->mode);
   /* A static program's C library keeps pointers to blocks in data that it then makes read-only. */
   const Object *object = object_at(segment->end);
   Bool was_written = object && object->is_static && segment->end >= object->data_start;
   return segment->hasR && (segment->hasW || was_written) &&
          (!is_device || (path && VG_(strcmp)(path, "/dev/zero") == 0));
}

/* Must be called with ranges in rising order of address. */
static void scan_all_but_dead_stack(Walk *walk, Addr start, Addr end) {
   for (; walk->next_dead < VG_(sizeXA)(walk->dead_stack); walk->next_dead++) {
      Range dead = *(const Range *)VG_(indexXA)(walk->dead_stack, walk->next_dead);
      if (dead.start >= end)
         break;
      if (dead.start > start)
         scan_range((Range){start, dead.start - start}, walk->visit, walk->context);
      start = VG_MAX(start, dead.start + dead.size);
      if (start > end)
         return;
   }
   scan_range((Range){start, end - start}, walk->visit, walk->context);
}

void walk_roots(PointerVisitor visit, void *context) {
   walk_some_roots((Range){0, ~0UL}, visit, context);
}

void walk_some_roots(Range sizes, PointerVisitor visit, void *context) {
   Walk walk = {visit, context,
                VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(Range)), 0};
   walk_threads(visit, context, walk.dead_stack);
   VG_(setCmpFnXA)(walk.dead_stack, compare_starts);
   VG_(sortXA)(walk.dead_stack);

   Int count = 0;
   Addr *starts = VG_(get_segment_starts)(SkAnonC | SkFileC | SkShmC, &count);
   scans_begin();
   for (Int index = 0; index < count && starts[index] < HEAP_START; index++) {
      const NSegment *segment = VG_(am_find_nsegment)(starts[index]);
      if (segment && range_holds(sizes, segment->end - segment->start, 1) &&
          may_hold_pointers(segment))
         scan_all_but_dead_stack(&walk, segment->start, VG_MIN(segment->end + 1, HEAP_START));
   }
   scans_end();
   VG_(free)(starts);
   VG_(deleteXA)(walk.dead_stack);
}

void walk_blocks(PointerVisitor visit, void *context) {
   scans_begin();
   for (const Span *span = next_span(NULL); span && (!may_scan || may_scan(0));
        span = next_span(span))
      for (UInt index = 0; index < span->slots_ever_used; index++)
         if (!(span->slots[index] & SLOT_IS_FREE))
            scan_range(range_of(current_mark(span->slots[index])), visit, context);
   scans_end();
}
