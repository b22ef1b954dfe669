/* Checks an access against a custom allocator's chunks and inaccessible bytes, on top of the rules
   of check/verdict.c. */
#include "features/pools/rules.h"

#include "areas/heap/heap.h"
#include "check/verdict.h"
#include "features/pools/handover.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/mode.h"
#include "features/pools/strays.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

static Bool is_in_unrelated_block(Addr addr) {
   Mark block = heap_block_near(addr);
   return block && !is_host_block(block) && maker_of(block) != MADE_BY_REALLOC;
}

static SizeT legal_with_chunk_mark(Pointer pointer, SizeT size, AccessKind kind) {
   Chunk *own = chunk_with_mark(pointer.mark);
   if (own && range_holds(own->range, pointer.addr, size))
      return size;
   SizeT legal = judge_by_marks((Pointer){pointer.addr, NO_MARK}, size, kind);
   if (!legal || is_discredited(pointer.mark))
      return legal;
   if (is_in_unrelated_block(pointer.addr))
      return 0;
   SizeT open = bytes_before_hole(pointer.addr, legal);
   SizeT before_stray = open ? bytes_before_stray(pointer, own, open, kind) : 0;
   return before_stray < open ? before_stray : legal;
}

#define LARGEST_FRAME (1UL << 16)

Bool is_stack_over_hole(Access *access) {
   ThreadId tid = VG_(get_running_tid)();
   Addr bottom = tid ? VG_(get_SP)(tid) - VG_STACK_REDZONE_SZB : 0;
   access->proposal = (Range){bottom, access->pointer.addr + access->size - bottom};
   return tid && access->pointer.addr - bottom < LARGEST_FRAME && is_hole(bottom);
}

/* The rest of the frame lies in the same hole, above the access. */
void fill_holes_under_stack(Access *access) {
   Range frame = access->proposal;
   while (frame.size < LARGEST_FRAME && is_hole(end_of(frame)))
      frame.size++;
   holes_set(frame, False);
}

static SizeT legal_with_pools(Pointer pointer, SizeT size, AccessKind kind) {
   end_dead_local_hosts();
   /* A longer access comes from a string function that fills the chunk, and is no sign of a
      header. */
   if (size <= LEAF_MARGIN)
      note_access(pointer.addr, size);
   SizeT legal = is_chunk_mark(pointer.mark) ? legal_with_chunk_mark(pointer, size, kind)
                                             : judge_by_marks(pointer, size, kind);
   if (LIKELY(bytes_before_hole(pointer.addr, legal) == legal))
      return legal;
   is_allowed(is_stack_over_hole, &(Access){.pointer = pointer, .size = legal});
   return bytes_before_hole(pointer.addr, legal);
}

/* A reach may safely be too short, so we limit how far it looks for holes. */
static SizeT reach_with_pools(Pointer pointer) {
   enum { FARTHEST = 256 };
   note_string_operand(pointer.addr);
   SizeT reach = reach_by_marks(pointer);
   return bytes_before_hole(pointer.addr, VG_MIN(reach, FARTHEST));
}

void rules_init(void) { set_program_rules((Rules){legal_with_pools, reach_with_pools}); }

void hole_check(Addr addr, Mark mark, UWord shape) {
   SizeT size = size_in_shape(shape);
   /* If the mark's own check has failed, its slow path has already seen the hole. */
   if (!is_within_extent((Pointer){addr, mark}, size))
      return;
   /* The bytes are only watched, so the access is as legal as it would be without the watch. */
   if (size <= LEAF_MARGIN && addr < HEAP_END && pool_mode < POOLS_ON_STACK &&
       !may_have_hole(addr, size))
      note_access(addr, size);
   else
      access_check(addr, mark, shape);
}
