/* Ends a pool's chunks and inaccessible bytes when the block, variable or mapping that holds them
   ends. */
#include "features/pools/hosts.h"

#include "areas/heap/heap.h"
#include "areas/stack/stack.h"
#include "check/verdict.h"
#include "features/pools/chunks.h"
#include "features/pools/holes.h"
#include "features/pools/mode.h"
#include "kernel/events.h"
#include "marks/history.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_xarray.h"

typedef struct Host {
   struct Host *next; /* these two are the hash table's */
   UWord key;
   Mark mark;
   Range range; /* for a local, only the part that requests have named */
} Host;

static VgHashTable *blocks; /* by their start */
static XArray *locals;
static Mark latest_block; /* NO_MARK, or one in `blocks` */

static void orphan(Chunk *chunk, void *stack) { chunk_end_mark(chunk, *(UInt *)stack); }

static void end_contents(Range range, UInt stack) {
   holes_set(range, False);
   chunks_in(range, orphan, &stack);
}

static void end_mapping(Addr start, SizeT size) { end_contents((Range){start, size}, 0); }

/* As under Memcheck, an mprotect that grants access removes holes. */
static void fill_holes(Addr start, SizeT size) { holes_set((Range){start, size}, False); }

void hosts_init(void) {
   blocks = VG_(HT_construct)("taintcheck.hosts");
   locals = VG_(newXA)(VG_(malloc), "taintcheck.hosts", VG_(free), sizeof(Host));
   after_mapping_ends = end_mapping;
   after_access_granted = fill_holes;
}

static Bool is_live_local(Mark mark) {
   return mark_state(mark) == MARK_IS_LIVE &&
          (info_of(mark)->kind == AREA_LOCAL || info_of(mark)->kind == AREA_THREAD_LOCAL);
}

/* Ends only the local's own chunks, since the local may itself lie in a chunk, on a fiber's
   stack. */
static void orphan_if_hosted(Chunk *chunk, void *host) {
   if (chunk->host == *(const Mark *)host)
      chunk_end_mark(chunk, 0);
}

void end_dead_local_hosts(void) {
   if (LIKELY(pool_mode < POOLS_ON_STACK))
      return;
   for (Word index = VG_(sizeXA)(locals); index--;) {
      const Host *host = VG_(indexXA)(locals, index);
      if (!is_live_local(host->mark)) {
         holes_set(host->range, False);
         chunks_in(host->range, orphan_if_hosted, (void *)&host->mark);
         VG_(removeIndexXA)(locals, index);
      }
   }
}

static void widen_local(Mark mark, Range range) {
   for (Word index = VG_(sizeXA)(locals); index--;) {
      Host *host = VG_(indexXA)(locals, index);
      if (host->mark == mark) {
         host->range = span_of(host->range, range);
         return;
      }
   }
   VG_(addToXA)(locals, &(Host){.mark = mark, .range = range});
   raise_pool_mode(POOLS_ON_STACK);
}

static Mark local_host_of(Pointer pointer, SizeT size) {
   if (is_live_local(pointer.mark) &&
       judge_by_marks(pointer, VG_MAX(size, 1), ACCESS_WRITE) >= VG_MAX(size, 1) &&
       is_live_local(pointer.mark) && range_holds(range_of(pointer.mark), pointer.addr, size))
      return pointer.mark;
   for (Word index = VG_(sizeXA)(locals); index--;) {
      const Host *host = VG_(indexXA)(locals, index);
      if (range_holds(range_of(host->mark), pointer.addr, 1))
         return host->mark;
   }
   return NO_MARK;
}

Bool is_host_block(Mark block) { return VG_(HT_lookup)(blocks, range_of(block).start) != NULL; }

static Mark block_host_of(Pointer pointer) {
   Mark block = heap_block_near(pointer.addr);
   if (!block)
      return NO_MARK;
   Bool is_stale = pointer.mark != block && mark_state(pointer.mark) == MARK_IS_DEAD &&
                   !judge_by_marks(pointer, 1, ACCESS_READ);
   if (is_host_block(block)) {
      latest_block = block;
      return is_stale && !is_chunk_mark(pointer.mark) ? NO_MARK : block;
   }
   if (is_stale)
      return NO_MARK;
   Host *host = VG_(malloc)("taintcheck.hosts", sizeof *host);
   *host = (Host){.key = range_of(block).start, .mark = block, .range = range_of(block)};
   VG_(HT_add_node)(blocks, host);
   return block;
}

/* Going through the threads is slow. It is skipped near an existing hole, as long as no hole is on
   a stack. */
static Bool is_on_stack(Addr addr) {
   return !(pool_mode < POOLS_ON_STACK && is_near_hole(addr)) && thread_with_stack_at(addr);
}

Bool is_in_latest_host(Pointer pointer, SizeT size) {
   return pointer.mark && pointer.mark == latest_block && is_within_extent(pointer, size);
}

Bool find_host(Pointer pointer, SizeT size, Mark *host) {
   if (pool_mode < POOLS_ON_STACK && is_in_latest_host(pointer, 1)) {
      *host = latest_block;
      return True;
   }
   pointer.mark = whole_mark(pointer.mark);
   *host = local_host_of(pointer, size);
   if (*host) {
      widen_local(*host, (Range){pointer.addr, mapped_bytes(pointer.addr, size)});
      return True;
   }
   if (!is_heap_address(pointer.addr))
      return mapped_bytes(pointer.addr, 1) && !is_on_stack(pointer.addr);
   *host = block_host_of(pointer);
   return *host != NO_MARK;
}

static Range overlap_of(Range range, Range bounds) {
   Addr start = VG_MAX(range.start, bounds.start);
   Addr end = range.start + VG_MIN(range.size, ~range.start);
   end = VG_MIN(end, bounds.start + bounds.size);
   return (Range){start, end > start ? end - start : 0};
}

void poison(Mark host, Range range) {
   if (host)
      range = overlap_of(range, range_of(host));
   else
      range.size = mapped_bytes(range.start, range.size);
   if (host && range.size && info_of(host)->kind != AREA_HEAP)
      widen_local(host, range);
   holes_set(range, True);
}

void end_freed_host(Registers *registers) {
   Host *host = VG_(HT_lookup)(blocks, word_argument(registers, 0));
   if (!host || mark_state(host->mark) == MARK_IS_LIVE)
      return;
   const FreedBlock *freed = history_by_mark(host->mark);
   end_contents(freed ? freed->range : host->range, freed ? freed->freed_at : 0);
   latest_block = NO_MARK;
   VG_(free)(VG_(HT_remove)(blocks, host->key));
}
