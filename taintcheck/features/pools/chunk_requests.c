/* Handles the MALLOCLIKE and MEMPOOL client requests. Each makes the same bytes accessible and
   inaccessible as under Memcheck. */
#include "areas/heap/heap.h"
#include "check/verdict.h"
#include "core/dispatch.h"
#include "features/leaks/leaks.h"
#include "features/pools/allocators.h"
#include "features/pools/handover.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/mode.h"
#include "features/pools/requests.h"
#include "features/pools/strays.h"
#include "marks/history.h"
#include "objects/unwind.h"
#include "report/errors.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

#include "base/options.h"
#include "check/origins.h"
#include "objects/frame_rules.h"
#include "valgrind.h"

static VgHashTable *pools; /* by the address that names them */
static Pool malloc_like;
static Pool *latest_pool; /* NULL, or the one that was last looked up */

/* The latest chunk that was freed by a request of its own, and not along with its pool. */
static struct {
   Range range;
   Mark mark;
   Addr sp, ip;
} last_freed;

/* A request comes from the thread that has run last. */
static Addr request_ip(void) { return latest_guest_state->guest_RIP; }
static Addr request_sp(void) { return latest_guest_state->guest_RSP; }

static UInt stack_of(ThreadId tid) {
   return record_stack(tid, request_ip(), request_sp(), latest_guest_state->guest_RBP);
}

static void list_for_leaks(Chunk *chunk, void *add) {
   if (chunk->mark)
      ((void (*)(LeakChunk))add)((LeakChunk){chunk->range, chunk->mark, chunk->stack});
}

static void list_chunks(void (*add)(LeakChunk chunk)) {
   end_dead_local_hosts();
   chunks_in((Range){0, HEAP_END}, list_for_leaks, (void *)add);
}

/* As under Memcheck, every chunk counts as an allocation, but only a malloc-like one as in use. */
static void add_chunks_in_use(HeapTotals *totals) {
   for (const Chunk *chunk = malloc_like.chunks; chunk; chunk = chunk->next_in_pool) {
      totals->live_blocks += 1 + chunk->repeats;
      totals->live_bytes += (1 + chunk->repeats) * chunk->range.size;
   }
}

static void begin_request(void) {
   if (UNLIKELY(!pools)) {
      pools = VG_(HT_construct)("taintcheck.pools");
      raise_pool_mode(POOLS_ON);
      chunk_source = (ChunkSource){list_chunks, add_chunks_in_use};
   }
   end_dead_local_hosts();
}

/* If the allocator has derived this address from a pointer to some other chunk, that chunk's mark
   can no longer be trusted. */
static void note_leaked_mark(Pointer pointer) {
   if (!is_chunk_mark(pointer.mark))
      return;
   const Chunk *chunk = chunk_with_mark(pointer.mark);
   if (!chunk || !range_holds(chunk->range, pointer.addr, chunk->range.size > 0))
      discredit(pointer.mark);
}

static Bool is_in_same_function(Addr one, Addr other) {
   const FunctionShape *function = function_at(one);
   return function ? function->start <= other && other < function->end : !function_at(other);
}

/* If one call frees a chunk and makes another at the same address, it is a realloc in place, and
   old pointers stay valid. */
static void note_reallocation(const Chunk *chunk) {
   if (last_freed.range.start == chunk->range.start && last_freed.mark && chunk->mark) {
      note_predecessor(last_freed.mark, last_freed.range.size);
      if (last_freed.sp == request_sp() && is_in_same_function(last_freed.ip, request_ip()))
         discredit(last_freed.mark);
   }
   last_freed.mark = NO_MARK;
}

static void poison_redzones(const Chunk *chunk, SizeT redzone) {
   if (redzone && chunk->mark) {
      SizeT before = VG_MIN(redzone, chunk->range.start);
      poison(chunk->host, (Range){chunk->range.start - before, before});
      poison(chunk->host, (Range){chunk->range.start + chunk->range.size, redzone});
   }
}

static void flag_holder(Chunk *chunk, void *inner) { chunk->is_holder |= chunk != inner; }

/* Cuts the range down to memory that the program may access, so that a chunk's mark opens no
   other. */
static Range owned_part(Pointer pointer, SizeT size) {
   Addr start = pointer.addr;
   if (is_in_latest_host(pointer, size))
      return (Range){start, size};
   size = judge_by_marks((Pointer){start, NO_MARK}, size, ACCESS_READ);
   return (Range){start, is_heap_address(start) ? size : mapped_bytes(start, size)};
}

static void settle(ThreadId tid, Chunk *chunk, Pointer pointer) {
   note_leaked_mark(pointer);
   if (!find_host(pointer, chunk->range.size, &chunk->host))
      return;
   chunk_begin_mark(chunk);
   chunks_in((Range){pointer.addr, 1}, flag_holder, chunk);
   promise_delivery(tid, chunk);
}

static void retire_mark(Chunk *chunk) {
   if (chunk->mark)
      discredit(chunk->mark);
   chunk_end_mark(chunk, 0);
}

static void declare_new(Range range, UInt stack, Bool is_zeroed) {
   if (checks_values() && is_zeroed)
      make_set(range.start, range.size);
   else if (checks_values())
      declare_unset(range, make_origin(FROM_HEAP, stack));
}

static void allocate(ThreadId tid, Pool *pool, Pointer pointer, SizeT size, SizeT redzone,
                     Bool is_zeroed) {
   Chunk *earlier = chunk_starting_at(pool, pointer.addr);
   Chunk *chunk = chunk_add(pool, owned_part(pointer, size));
   if (earlier && (!earlier->mark || earlier->range.size <= size)) {
      chunk->repeats = earlier->repeats + 1;
      retire_mark(earlier);
      chunk_remove(earlier);
   }
   heap_totals.allocations++;
   heap_totals.bytes_allocated += size;
   chunk->stack = stack_of(tid);
   holes_set(chunk->range, False);
   settle(tid, chunk, pointer);
   note_reallocation(chunk);
   poison_redzones(chunk, redzone);
   just_freed = NO_MARK;
   chunk->is_zeroed = is_zeroed;
   declare_new(chunk->range, chunk->stack, is_zeroed);
}

static void release(Chunk *chunk, SizeT redzone, UInt stack) {
   if (chunk->mark)
      poison(chunk->host, chunk->range);
   poison_redzones(chunk, redzone);
   chunk_end_mark(chunk, stack);
   chunk_remove(chunk);
}

static void collect_malloc_like(Chunk *chunk, void *list) {
   if (chunk->pool == &malloc_like)
      VG_(addToXA)(list, (const void *)&chunk);
}

static void release_contents(const Chunk *holder, UInt stack) {
   XArray *list = VG_(newXA)(VG_(malloc), "taintcheck.pools", VG_(free), sizeof(Chunk *));
   chunks_in(holder->range, collect_malloc_like, list);
   for (Word index = 0; index < VG_(sizeXA)(list); index++) {
      Chunk *chunk = *(Chunk **)VG_(indexXA)(list, index);
      if (range_holds(holder->range, chunk->range.start, chunk->range.size))
         release(chunk, holder->pool->redzone, stack);
   }
   VG_(deleteXA)(list);
}

/* Whether the pointer is to an earlier, freed chunk at the same address. */
static Bool is_stale(Pointer pointer, const Chunk *chunk) {
   if (!chunk->mark || !chunk->is_delivered || !is_chunk_mark(pointer.mark) ||
       chunk_with_mark(pointer.mark) || is_discredited(pointer.mark))
      return False;
   const FreedBlock *freed = history_by_mark(pointer.mark);
   return freed && freed->range.start == pointer.addr;
}

/* NULL after a report. */
static Chunk *named_chunk(ThreadId tid, const Pool *pool, Pointer pointer) {
   Chunk *chunk = chunk_starting_at(pool, pointer.addr);
   if (!chunk || is_stale(pointer, chunk)) {
      report_invalid_free(tid, pointer);
      return NULL;
   }
   if (chunk->mark)
      note_leaked_mark(pointer);
   return chunk;
}

static void free_chunk(ThreadId tid, Pool *pool, Pointer pointer, SizeT redzone) {
   Chunk *chunk = named_chunk(tid, pool, pointer);
   heap_totals.frees += pool == &malloc_like;
   if (!chunk)
      return;
   UInt stack = stack_of(tid);
   last_freed.range = chunk->range;
   last_freed.mark = just_freed = chunk->mark;
   last_freed.sp = request_sp();
   last_freed.ip = request_ip();
   if (pool->frees_contents && chunk->mark)
      release_contents(chunk, stack);
   if (chunk->repeats)
      chunk_add(pool, chunk->range)->repeats = chunk->repeats - 1;
   release(chunk, redzone, stack);
}

/* Within its slot, a block from malloc can be resized too. */
static Bool resize_block(Addr start, SizeT old_size, SizeT size) {
   Mark block = heap_block_near(start);
   if (!block || range_of(block).start != start || range_of(block).size != old_size)
      return False;
   if (heap_block_near(start + size) == block) {
      mark_set_range(block, (Range){start, size});
      heap_totals.live_bytes += size - old_size;
      if (size > old_size)
         declare_new((Range){start + old_size, size - old_size}, allocation_stack_of(block), False);
      holes_set(
         (Range){start + VG_MIN(size, old_size), VG_MAX(size, old_size) - VG_MIN(size, old_size)},
         False);
   }
   return True;
}

static void resize(ThreadId tid, Pointer pointer, SizeT old_size, SizeT size, SizeT redzone) {
   Chunk *chunk = chunk_starting_at(&malloc_like, pointer.addr);
   if (!chunk && size && resize_block(pointer.addr, old_size, size))
      return;
   if (!chunk || chunk->range.size != old_size || size == 0) {
      report_invalid_free(tid, pointer);
      return;
   }
   chunk_set_range(chunk, owned_part(pointer, size));
   if (chunk->range.size > old_size)
      declare_new((Range){pointer.addr + old_size, chunk->range.size - old_size}, stack_of(tid),
                  False);
   if (!chunk->mark || size == old_size)
      return;
   if (chunk->range.size > old_size)
      holes_set((Range){pointer.addr + old_size, chunk->range.size - old_size}, False);
   poison(chunk->host,
          (Range){pointer.addr + size, redzone + (size < old_size ? old_size - size : 0)});
   promise_delivery(tid, chunk);
}

/* For MEMPOOL_CHANGE. It leaves accessibility alone, as the allocator sets that with other
   requests. */
static void change(ThreadId tid, const Pool *pool, Pointer from, Pointer to, SizeT size) {
   Chunk *chunk = named_chunk(tid, pool, from);
   if (!chunk)
      return;
   /* The program may move its pointers to the new address by arithmetic, which keeps the old
      mark. */
   if (to.addr != from.addr)
      retire_mark(chunk);
   chunk_set_range(chunk, owned_part(to, size));
   if (chunk->mark)
      promise_delivery(tid, chunk);
   else
      settle(tid, chunk, to);
}

static void trim(ThreadId tid, const Pool *pool, Range kept) {
   UInt stack = stack_of(tid);
   Addr kept_end = kept.start + VG_MIN(kept.size, ~kept.start);
   for (Chunk *chunk = pool->chunks, *next = NULL; chunk; chunk = next) {
      next = chunk->next_in_pool;
      Range old = chunk->range;
      Addr start = VG_MAX(old.start, kept.start);
      Addr end = VG_MIN(old.start + old.size, kept_end);
      if (start >= end && !range_holds(kept, old.start, 1)) {
         release(chunk, pool->redzone, stack);
      } else if (end - start < old.size) {
         chunk_set_range(chunk, (Range){start, end - start});
         if (chunk->mark)
            poison(chunk->host, (Range){old.start, start - old.start});
         /* Memcheck leaves the tail accessible if the chunk starts where the kept range does. */
         if (chunk->mark && old.start != kept.start)
            poison(chunk->host, (Range){end, old.start + old.size - end});
      }
   }
}

static void destroy(ThreadId tid, Pool *pool) {
   UInt stack = stack_of(tid);
   while (pool->chunks)
      release(pool->chunks, pool->redzone, stack);
   latest_pool = NULL;
   VG_(free)(VG_(HT_remove)(pools, pool->key));
}

static void create(ThreadId tid, Addr name, SizeT redzone, Bool is_zeroed, UInt flags) {
   Bool exists = VG_(HT_lookup)(pools, name) != NULL;
   Bool frees_contents = (flags & VALGRIND_MEMPOOL_AUTO_FREE) != 0;
   if (exists || (frees_contents && !(flags & VALGRIND_MEMPOOL_METAPOOL)))
      report_illegal_pool(tid, name);
   if (exists)
      return;
   Pool *pool = VG_(malloc)("taintcheck.pools", sizeof *pool);
   *pool = (Pool){
      .key = name, .redzone = redzone, .is_zeroed = is_zeroed, .frees_contents = frees_contents};
   VG_(HT_add_node)(pools, pool);
}

static void rename_pool(Pool *pool, Addr name) {
   VG_(HT_remove)(pools, pool->key);
   pool->key = name;
   latest_pool = NULL; /* another pool may have this name too */
   VG_(HT_add_node)(pools, pool);
}

static void serve_pool(ThreadId tid, const UWord *args) {
   if (!latest_pool || latest_pool->key != args[1])
      latest_pool = VG_(HT_lookup)(pools, args[1]);
   Pool *pool = latest_pool;
   Pointer pointer = request_pointer(args, 2);
   if (!pool)
      report_illegal_pool(tid, args[1]);
   else if (args[0] == VG_USERREQ__MEMPOOL_ALLOC)
      allocate(tid, pool, pointer, args[3], pool->redzone, pool->is_zeroed);
   else if (args[0] == VG_USERREQ__MEMPOOL_FREE)
      free_chunk(tid, pool, pointer, pool->redzone);
   else if (args[0] == VG_USERREQ__MEMPOOL_TRIM)
      trim(tid, pool, (Range){args[2], args[3]});
   else if (args[0] == VG_USERREQ__MEMPOOL_CHANGE)
      change(tid, pool, pointer, request_pointer(args, 3), args[4]);
   else if (args[0] == VG_USERREQ__MOVE_MEMPOOL)
      rename_pool(pool, args[2]);
   else
      destroy(tid, pool);
}

static void serve(ThreadId tid, const UWord *args) {
   Pointer pointer = request_pointer(args, 1);
   if (args[0] == VG_USERREQ__MALLOCLIKE_BLOCK)
      allocate(tid, &malloc_like, pointer, args[2], (UInt)args[3], args[4] != 0);
   else if (args[0] == VG_USERREQ__FREELIKE_BLOCK)
      free_chunk(tid, &malloc_like, pointer, (UInt)args[2]);
   else if (args[0] == VG_USERREQ__RESIZEINPLACE_BLOCK)
      resize(tid, pointer, args[2], args[3], (UInt)args[4]);
   else if (args[0] == VG_USERREQ__CREATE_MEMPOOL)
      create(tid, args[1], (UInt)args[2], args[3] != 0, (UInt)args[4]);
   else
      serve_pool(tid, args);
}

Bool chunk_handle_request(ThreadId tid, UWord *args, UWord *result) {
   if (args[0] < VG_USERREQ__MALLOCLIKE_BLOCK || args[0] > VG_USERREQ__RESIZEINPLACE_BLOCK)
      return False;
   if (args[0] == VG_USERREQ__MEMPOOL_EXISTS) {
      *result = pools && VG_(HT_lookup)(pools, args[1]);
      return True;
   }
   begin_request();
   serve(tid, args);
   *result = 0;
   return True;
}
