/* Allows a word or vector read that runs past the edge of its area. One through a dead mark, or far
   from any live area, is still reported. */
#include "check/allowances/wide_reads.h"

#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/origins.h"
#include "check/verdict.h"
#include "objects/object.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

/* glibc's loops take up to four vectors at a time, from the start of a cache line. */
#define FARTHEST 128UL

static Bool may_be_partial(const Access *access) {
   SizeT size = access->size;
   Bool is_word = size == 4 || size == 8 || size == 16 || size == 32;
   return access->kind == ACCESS_READ && options.partial_loads_ok && is_word &&
          !(access->pointer.addr & (size - 1));
}

Bool is_partial_load(Access *access) {
   if (!may_be_partial(access))
      return False;
   SizeT legal = access->legal;
   for (SizeT offset = 1; offset < access->size && !legal; offset++)
      legal = judge_access(pointer_plus(access->pointer, (SSizeT)offset), 1, ACCESS_READ);
   return legal > 0;
}

/* The bytes that no pointer may read become unset, so a use of them is still reported. Bytes of a
   neighbour must keep their own state. */
void note_partial_load(Access *access) {
   if (!checks_values())
      return;
   Addr start = access->pointer.addr;
   Mark block = heap_block_near(start);
   Origin origin =
      block ? make_origin(FROM_HEAP, allocation_stack_of(block)) : make_origin(FROM_REQUEST, 0);
   for (Addr addr = start + access->legal; addr < start + access->size; addr++)
      if (*validity_of(addr) == BYTE_IS_SET &&
          !judge_access((Pointer){addr, NO_MARK}, 1, ACCESS_READ))
         make_unset(addr, 1, origin);
}

Bool is_load_across_guess(Access *access) {
   SizeT below = range_of(access->pointer.mark).start - access->pointer.addr;
   return may_be_partial(access) && below > 0 && below < access->size;
}

static Bool is_near(Mark mark, Addr addr) {
   if (mark_state(mark) != MARK_IS_LIVE)
      return False;
   Range area = range_of(mark);
   return range_holds((Range){area.start - FARTHEST, area.size + 2 * FARTHEST}, addr, 1);
}

Bool is_loader_reading_vectors(Access *access) {
   Pointer pointer = access->pointer;
   ThreadId tid = VG_(get_running_tid)();
   const Object *object = tid ? object_at(VG_(get_IP)(tid)) : NULL;
   if (!object || !object->is_runtime || object->has_symtab || access->kind != ACCESS_READ ||
       access->size > WIDEST_ACCESS)
      return False;
   if (mark_state(pointer.mark) != MARK_IS_NONE)
      return is_near(pointer.mark, pointer.addr);
   for (Addr addr = pointer.addr - FARTHEST; addr <= pointer.addr + FARTHEST; addr += 16)
      if (is_near(heap_block_near(addr), pointer.addr))
         return True;
   return False;
}
