/* Keeps the list of shared mappings. An anonymous one has no other writer until a fork. */
#include "kernel/shared_memory.h"

#include "core/translation.h"
#include "marks/shadow.h"
#include "marks/validity.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

typedef struct SharedMapping {
   struct SharedMapping *next;
   Addr start, end;
   Bool has_other_writer;
   Bool is_writable; /* or some part of it once was */
} SharedMapping;

static SharedMapping *mappings;
Range shared_hull;

static Bool overlaps(const SharedMapping *mapping, Addr start, SizeT size) {
   return mapping->end > start && mapping->start < start + size;
}

static Bool keeps_no_marks(const SharedMapping *mapping) {
   return mapping->has_other_writer && mapping->is_writable;
}

/* Spares most stores the walk through the list. */
static Bool is_short_and_unmarked(Addr start, SizeT size) {
   static const UChar no_marks[32];
   return size <= sizeof no_marks && VG_(memcmp)(shadow_of(start), no_marks, size) == 0 &&
          is_all_set(start, size);
}

void shared_memory_drop_marks(Addr start, SizeT size) {
   if (start >= shared_hull.start + shared_hull.size || start + size <= shared_hull.start ||
       is_short_and_unmarked(start, size))
      return;
   for (const SharedMapping *mapping = mappings; mapping; mapping = mapping->next)
      if (keeps_no_marks(mapping) && overlaps(mapping, start, size)) {
         Addr from = VG_MAX(start, mapping->start);
         shadow_clear(from, VG_MIN(start + size, mapping->end) - from);
      }
}

static void update_hull(void) {
   Addr start = HEAP_END;
   Addr end = 0;
   for (const SharedMapping *mapping = mappings; mapping; mapping = mapping->next)
      if (keeps_no_marks(mapping)) {
         start = VG_MIN(start, mapping->start);
         end = VG_MAX(end, mapping->end);
      }
   shared_hull = end ? (Range){start, end - start} : (Range){0, 0};
   if (end && !after_shadow_copy) {
      after_shadow_copy = shared_memory_drop_marks;
      discard_all_translations();
   }
}

static void add(SharedMapping mapping) {
   mapping.next = mappings;
   mappings = VG_(malloc)("taintcheck.shared_memory", sizeof mapping);
   *mappings = mapping;
}

static void add_part(SharedMapping mapping, Addr start, Addr end) {
   mapping.start = start;
   mapping.end = end;
   if (start < end)
      add(mapping);
}

void shared_memory_remove(Addr start, SizeT size) {
   for (SharedMapping **link = &mappings; *link;) {
      SharedMapping old = **link;
      if (!overlaps(&old, start, size)) {
         link = &(*link)->next;
         continue;
      }
      VG_(free)(*link);
      *link = old.next;
      add_part(old, old.start, start);
      add_part(old, start + size, old.end);
   }
   update_hull();
}

static const SharedMapping *mapping_at(Addr addr) {
   const SharedMapping *mapping = mappings;
   while (mapping && !overlaps(mapping, addr, 1))
      mapping = mapping->next;
   return mapping;
}

void shared_memory_note_move(Addr from, Addr to, SizeT size) {
   shared_memory_remove(to, size);
   const SharedMapping *mapping = mapping_at(from);
   if (mapping)
      add_part(*mapping, to, to + size);
}

void shared_memory_note_call(UInt number, const UWord *arguments, Addr result) {
   SharedMapping mapping = {.has_other_writer = True, .is_writable = True};
   SizeT size = 0;
   if (number == __NR_mmap && (arguments[3] & VKI_MAP_SHARED)) {
      mapping.has_other_writer = !(arguments[3] & VKI_MAP_ANONYMOUS);
      mapping.is_writable = (arguments[2] & VKI_PROT_WRITE) != 0;
      size = VG_PGROUNDUP(arguments[1]);
   } else if (number == __NR_shmat && VG_(am_find_nsegment)(result)) {
      size = VG_(am_find_nsegment)(result)->end + 1 - result;
   } else if (number == __NR_mremap && mapping_at(result)) {
      mapping = *mapping_at(result);
      size = VG_PGROUNDUP(arguments[2]);
   } else {
      return;
   }
   shared_memory_remove(result, size);
   add_part(mapping, result, result + size);
   update_hull();
}

void shared_memory_note_writable(Addr start, SizeT size) {
   for (SharedMapping *mapping = mappings; mapping; mapping = mapping->next)
      mapping->is_writable |= overlaps(mapping, start, size);
   update_hull();
}

static void before_fork(ThreadId tid) {
   (void)tid;
   for (SharedMapping *mapping = mappings; mapping; mapping = mapping->next) {
      if (!mapping->has_other_writer)
         shadow_clear(mapping->start, mapping->end - mapping->start);
      mapping->has_other_writer = True;
   }
   update_hull();
}

void shared_memory_init(void) { VG_(atfork)(before_fork, NULL, NULL); }
