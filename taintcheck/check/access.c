/* Reports illegal reads and writes. */
#include "check/access.h"

#include "areas/area.h"
#include "areas/heap.h"
#include "check/faults.h"
#include "check/loader_reads.h"
#include "check/verdict.h"
#include "limited/limited.h"
#include "options.h"
#include "report/errors.h"
#include "strict/strict.h"

#include "pub_tool_threadstate.h"

static void report(Pointer pointer, SizeT size, AccessKind kind) {
   report_access(VG_(get_running_tid)(), pointer, size, kind == ACCESS_WRITE);
   if (kind == ACCESS_WRITE)
      heap_note_stray_write();
   faults_note_report();
   if (pointer.addr >= HEAP_END)
      raise_segv(pointer.addr);
}

static Bool is_partial_load(Pointer pointer, SizeT size, AccessKind kind, SizeT legal) {
   if (!may_be_partial(pointer, size, kind))
      return False;
   for (SizeT offset = 1; offset < size && !legal; offset++)
      legal = legal_bytes(pointer_plus(pointer, (SSizeT)offset), 1, kind);
   return legal > 0;
}

void access_check(Addr addr, Mark mark, UWord shape) {
   Pointer pointer = {addr, mark};
   SizeT size = size_in_shape(shape);
   AccessKind kind = shape & 1;
   SizeT legal = legal_bytes(pointer, size, kind);
   if (UNLIKELY(legal < size) && !is_partial_load(pointer, size, kind, legal) &&
       !(kind == ACCESS_READ && is_loader_reading_vectors(pointer, size))) {
      if (!marks_are_limited() || bytes_passing(pointer, legal, size, kind) < size)
         report(pointer, size, kind);
   } else if (UNLIKELY(strict_rule_is_on)) {
      strict_check(VG_(get_running_tid)(), pointer, size, kind);
   }
}

Bool access_check_range(Pointer pointer, SizeT size, UInt unit, AccessKind kind) {
   if (size <= access_reach(pointer))
      return True;
   SizeT legal = legal_bytes(pointer, size, kind);
   if (legal < size && marks_are_limited())
      legal = bytes_passing(pointer, legal, size, kind);
   if (legal < size)
      report(pointer_plus(pointer, (SSizeT)(legal - legal % unit)), unit, kind);
   else if (UNLIKELY(strict_rule_is_on))
      strict_check(VG_(get_running_tid)(), pointer, unit, kind);
   return legal == size;
}
