/* A read through a dead mark, or far from any live area, is still reported. */
#include "check/loader_reads.h"

#include "areas/heap.h"
#include "objects/object.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

/* glibc's loops take up to four vectors at a time, from the start of a cache line. */
#define FARTHEST 128UL

static Bool is_near(Mark mark, Addr addr) {
   if (mark_state(mark) != MARK_IS_LIVE)
      return False;
   Range area = range_of(mark);
   return range_holds((Range){area.start - FARTHEST, area.size + 2 * FARTHEST}, addr, 1);
}

Bool is_loader_reading_vectors(Pointer pointer, SizeT size) {
   ThreadId tid = VG_(get_running_tid)();
   const Object *object = tid ? object_at(VG_(get_IP)(tid)) : NULL;
   if (!object || !object->is_runtime || object->has_symtab || size > 32)
      return False;
   if (mark_state(pointer.mark) != MARK_IS_NONE)
      return is_near(pointer.mark, pointer.addr);
   for (Addr addr = pointer.addr - FARTHEST; addr <= pointer.addr + FARTHEST; addr += 16)
      if (is_near(heap_block_near(addr), pointer.addr))
         return True;
   return False;
}
