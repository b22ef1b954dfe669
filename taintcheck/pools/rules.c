/* Puts itself in front of the rules in check/verdict.c. */
#include "pools/rules.h"

#include "areas/heap.h"
#include "check/verdict.h"
#include "marks/history.h"
#include "pools/allocators.h"
#include "pools/holes.h"
#include "pools/hosts.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

typedef struct {
   const Chunk *own; /* NULL for a dead mark */
   Addr start;
   SizeT legal;
} Stray;

static void stop_at(Chunk *chunk, void *context) {
   Stray *stray = context;
   const Chunk *own = stray->own;
   if (!chunk->mark || !chunk->is_delivered || chunk->is_holder || !chunk->range.size)
      return;
   if (own && (range_holds(chunk->range, own->range.start, own->range.size) ||
               range_holds(own->range, VG_MAX(chunk->range.start, stray->start), 1)))
      return;
   stray->legal = VG_MIN(stray->legal, VG_MAX(chunk->range.start, stray->start) - stray->start);
}

/* Where a chunk includes its header, an allocator steps from one chunk into its neighbour. */
static Bool is_allocator_at_work(Pointer pointer, Bool is_live) {
   ThreadId tid = VG_(get_running_tid)();
   const FunctionShape *function = tid ? function_of_thread(tid) : NULL;
   if (!function || !is_allocator_function(function))
      return False;
   const FreedBlock *freed = is_live ? NULL : history_by_mark(pointer.mark);
   return !freed || !range_holds(freed->range, pointer.addr, 1);
}

static Bool is_in_unrelated_block(Addr addr) {
   Mark block = heap_block_near(addr);
   return block && !is_host_block(block) && maker_of(block) != MADE_BY_REALLOC;
}

static SizeT legal_with_chunk_mark(Pointer pointer, SizeT size, AccessKind kind) {
   const Chunk *own = chunk_with_mark(pointer.mark);
   if (own && range_holds(own->range, pointer.addr, size))
      return size;
   SizeT legal = legal_by_marks((Pointer){pointer.addr, NO_MARK}, size, kind);
   if (!legal || is_discredited(pointer.mark))
      return legal;
   if (is_in_unrelated_block(pointer.addr))
      return 0;
   Stray stray = {own, pointer.addr, legal};
   chunks_in((Range){pointer.addr, legal}, stop_at, &stray);
   return stray.legal < legal && !is_allocator_at_work(pointer, own != NULL) ? stray.legal : legal;
}

/* Memcheck makes memory accessible as the stack pointer moves over it. */
static void fill_holes_under_stack(Addr addr, SizeT size) {
   enum { LARGEST_FRAME = 1 << 16 };
   ThreadId tid = VG_(get_running_tid)();
   Addr bottom = tid ? VG_(get_SP)(tid) - VG_STACK_REDZONE_SZB : 0;
   if (tid && addr - bottom < LARGEST_FRAME && is_hole(bottom))
      holes_set((Range){bottom, addr + size - bottom}, False);
}

static SizeT legal_with_pools(Pointer pointer, SizeT size, AccessKind kind) {
   end_dead_local_hosts();
   SizeT legal = is_chunk_mark(pointer.mark) ? legal_with_chunk_mark(pointer, size, kind)
                                             : legal_by_marks(pointer, size, kind);
   if (LIKELY(bytes_before_hole(pointer.addr, legal) == legal))
      return legal;
   fill_holes_under_stack(pointer.addr, legal);
   return bytes_before_hole(pointer.addr, legal);
}

/* A reach may fall short, and looking for holes takes time. */
static SizeT reach_with_pools(Pointer pointer) {
   enum { FARTHEST = 256 };
   SizeT reach = reach_by_marks(pointer);
   return bytes_before_hole(pointer.addr, VG_MIN(reach, FARTHEST));
}

void rules_init(void) { set_program_rules((Rules){legal_with_pools, reach_with_pools}); }

void hole_check(Addr addr, Mark mark, UWord shape) {
   /* Otherwise the check of the mark has taken the slow path, and seen the hole. */
   if (is_within_extent((Pointer){addr, mark}, size_in_shape(shape)))
      access_check(addr, mark, shape);
}
