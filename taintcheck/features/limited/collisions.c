/* For --marks=N: finds and counts the illegal accesses that pass because the pointer's and the
   memory's small marks are equal. */
#include "areas/area.h"
#include "check/verdict.h"
#include "features/limited/limited.h"
#include "features/limited/small_mark.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"

static ULong collisions;

static Bool collide(const AreaFacts *own, const AreaFacts *there) {
   if (!there->kind || there->mark == own->mark || small_mark_of(own) != small_mark_of(there))
      return False;
   /* We choose the place only of heap blocks. Another area may begin between two others, or inside
      one, where two small marks are not enough to differ from both. Such neighbours count as
      different all the same. */
   Bool are_blocks = own->kind == AREA_HEAP && there->kind == AREA_HEAP;
   return are_blocks || own->is_dead || !are_side_by_side(own, there);
}

/* How many bytes from `addr` on belong to one other area with the same small mark. */
static SizeT colliding_bytes(const AreaFacts *own, Addr addr, SizeT size, AccessKind kind) {
   AreaFacts there = describe_address(addr);
   if (!collide(own, &there))
      return 0;
   /* Memory that even a pointer with no mark may not reach counts as freed, and never collides. */
   SizeT rest = there.range.start + there.range.size - addr;
   return judge_access((Pointer){addr, NO_MARK}, VG_MIN(size, rest), kind);
}

SizeT bytes_passing(Pointer pointer, SizeT legal, SizeT size, AccessKind kind) {
   AreaFacts own = describe_mark(pointer.mark);
   for (SizeT more = own.kind != AREA_NONE; more && legal < size; legal += more)
      more = colliding_bytes(&own, pointer.addr + legal, size - legal, kind);
   collisions += legal == size;
   return legal;
}

void print_collisions(void) {
   static const HChar summary[] =
      "MARK SUMMARY: %'llu illegal access%s passed by collision (%d marks, seed %d)\n\n";
   const HChar *plural = collisions == 1 ? "" : "es";
   if (small_marks.count && VG_(clo_verbosity) > 0)
      VG_(umsg)(summary, collisions, plural, small_marks.count, small_marks.seed);
}
