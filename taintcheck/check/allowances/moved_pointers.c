/* Allows accesses through a pointer that has picked up another area's mark. In `r + (p - q)`, if
   `q` has lost its mark and `r` has none, the result has the mark of `p`. */
#include "check/allowances/moved_pointers.h"

#include "areas/area.h"
#include "areas/heap/heap.h"
#include "areas/mappings/mappings.h"
#include "areas/stack/stack.h"
#include "marks/history.h"

/* Nothing is mapped below this address, so a pointer that has had an address added to it has moved
   at least this far. */
#define LOWEST_ADDRESS (1UL << 20)

/* A pointer with a borrowed mark lies far from that mark's area, in mapped memory that belongs to
   no area. A real overrun hardly ever does. */
Bool is_borrowed_mark(Access *access) {
   Range range = range_of(access->pointer.mark);
   Addr addr = access->pointer.addr;
   SizeT distance = addr < range.start ? range.start - addr : addr - end_of(range);
   return !range_holds(range, addr, 0) && distance >= LOWEST_ADDRESS && !is_heap_address(addr) &&
          mapped_bytes(addr, 1) && !describe_address(addr).kind &&
          !(info_of(access->pointer.mark)->kind == AREA_MAPPING && piece_at(addr));
}

/* A pointer that is really stale still points to where its area was. One that points elsewhere has
   only borrowed the mark. */
Bool is_borrowed_dead_mark(Access *access) {
   Pointer pointer = access->pointer;
   AreaKind area = info_of(pointer.mark)->kind;
   if (area == AREA_HEAP)
      return !is_heap_address(pointer.addr);
   if (area == AREA_MAPPING) {
      const MappedArea *mapping = mapped_area_of(pointer.mark);
      return mapping ? !range_holds(mapping->hull, pointer.addr, 0) : !piece_at(pointer.addr);
   }
   Bool is_near =
      pointer.addr - latest_place_of(pointer.mark) + LOWEST_ADDRESS < 2 * LOWEST_ADDRESS;
   return !is_near && !(area == AREA_LOCAL && thread_with_stack_at(pointer.addr));
}

Bool was_moved_after_realloc(Access *access) {
   Mark block = heap_block_near(access->pointer.addr);
   if (!block || maker_of(block) != MADE_BY_REALLOC)
      return False;
   const FreedBlock *old = history_by_mark(access->pointer.mark);
   return !old || !range_holds(old->range, access->pointer.addr, 0);
}

Bool is_long_displacement(Access *access) {
   Long displacement = (Long)access->pointer.addr;
   return displacement != (Char)displacement && displacement == (Int)displacement;
}
