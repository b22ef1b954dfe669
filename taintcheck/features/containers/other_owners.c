/* Searches the program's memory for another owner of a buffer. That is slow, so it is the last
   thing to be tried before a report, and has a budget. */
#include "features/containers/other_owners.h"

#include "base/options.h"
#include "features/containers/element_areas.h"
#include "features/leaks/memory.h"
#include "features/leaks/walk.h"
#include "marks/validity.h"

/* The bytes that all searches which find nothing may read, and what each counts as at the least. */
#define BUDGET (1UL << 30)
#define LEAST_COST (4UL << 20)

static struct {
   const Part *part;
   Range access;
   SizeT capacity;
   SizeT bytes;
   Bool has_found;
} search;

static SizeT bytes_wasted;

static Bool is_within_budget(SizeT size) {
   search.bytes += size;
   return !search.has_found && bytes_wasted + search.bytes < BUDGET;
}

static void consider(Pointer pointer, const Place *place, void *context) {
   (void)context;
   if (LIKELY(pointer.addr != search.part->start) || place->register_name)
      return;
   const TableContainer *type = element_area_of(search.part)->type;
   Pointer candidate = {place->addr - type->offsets[FIELD_START], NO_MARK};
   Contents contents;
   /* A copy that an ended function has left on the stack is unset. */
   search.has_found |= candidate.addr != element_area_of(search.part)->container.addr &&
                       (!checks_values() || is_all_set(place->addr, sizeof(Addr))) &&
                       read_if_owner(search.part, candidate, &contents) &&
                       contents.capacity == search.capacity &&
                       range_holds(contents.elements, search.access.start, search.access.size);
}

/* A stray was out of range as its container handed it out. A deque's references do not move, and a
   short string's buffer cannot. */
Bool has_other_owner(Access *access) {
   static Mark latest_in_vain;
   const Part *part = live_part(access->pointer.mark, AREA_ELEMENTS);
   const ElementArea *area = element_area_of(part);
   Contents contents;
   if (area->stray || !can_change_size(area->type) || is_deque(area->type) ||
       part->mark == latest_in_vain || part->start - area->container.addr < area->type->size ||
       !read_again(part, &contents))
      return False;
   search =
      (typeof(search)){part, {access->pointer.addr, access->size}, contents.capacity, 0, False};
   may_scan = is_within_budget;
   if (is_within_budget(LEAST_COST)) {
      walk_roots(consider, NULL);
      walk_blocks(consider, NULL);
   }
   may_scan = NULL;
   if (!search.has_found) {
      bytes_wasted += search.bytes;
      latest_in_vain = part->mark;
   }
   return search.has_found;
}
