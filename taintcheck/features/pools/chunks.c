/* Keeps the chunks of custom allocators, and an index of them by address. The index is a set of
   grids, each with cells eight times as wide as the one before. A chunk is filed under the cell of
   its start, in the finest grid whose cells are no smaller than it. So adding and removing take
   constant time, and a look-up searches two cells in each grid. */
#include "features/pools/chunks.h"

#include "marks/history.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_poolalloc.h"

#define GRIDS 14

/* What is kept for an entry of the mark table. */
typedef struct {
   Chunk *chunk;
   UInt discredited_up_to; /* its marks up to this generation are not trusted */
} Tenancy;

static VgHashTable *cells;
static PoolAlloc *records;
static SizeT chunks_in_grid[GRIDS];
static UInt grids_in_use; /* a bit for each that has a chunk */
static MarkPool marks;
static Tenancy *tenancies;

void chunks_init(void) {
   cells = VG_(HT_construct)("taintcheck.chunks");
   records = VG_(newPA)(sizeof(Chunk), 1000, VG_(malloc), "taintcheck.chunks", VG_(free));
   tenancies = reserve_table(MARK_TABLE_SIZE / sizeof(Extent) * sizeof *tenancies);
}

static UInt cell_bits(UInt grid) { return 6 + 3 * grid; }
static UWord key_of(UInt grid, UWord cell) { return cell * GRIDS + grid; }

static UInt grid_for(SizeT size) {
   UInt grid = 0;
   while (grid < GRIDS - 1 && size > 1UL << cell_bits(grid))
      grid++;
   return grid;
}

static void file(Chunk *chunk) {
   UInt grid = grid_for(chunk->range.size);
   chunk->key = key_of(grid, chunk->range.start >> cell_bits(grid));
   chunks_in_grid[grid]++;
   grids_in_use |= 1U << grid;
   VG_(HT_add_node)(cells, chunk);
}

static Word differs(const void *one, const void *other) { return one != other; }

static void unfile(Chunk *chunk) {
   UInt grid = chunk->key % GRIDS;
   if (--chunks_in_grid[grid] == 0)
      grids_in_use &= ~(1U << grid);
   VG_(HT_gen_remove)(cells, chunk, differs);
}

Chunk *chunk_add(Pool *pool, Range range) {
   Chunk *chunk = VG_(allocEltPA)(records);
   *chunk = (Chunk){
      .pool = pool, .range = range, .next_in_pool = pool->chunks, .link_in_pool = &pool->chunks};
   if (pool->chunks)
      pool->chunks->link_in_pool = &chunk->next_in_pool;
   pool->chunks = chunk;
   file(chunk);
   return chunk;
}

void chunk_remove(Chunk *chunk) {
   *chunk->link_in_pool = chunk->next_in_pool;
   if (chunk->next_in_pool)
      chunk->next_in_pool->link_in_pool = chunk->link_in_pool;
   unfile(chunk);
   VG_(freeEltPA)(records, chunk);
}

void chunk_set_range(Chunk *chunk, Range range) {
   unfile(chunk);
   chunk->range = range;
   file(chunk);
   if (chunk->mark)
      mark_set_range(chunk->mark, range);
}

void chunk_begin_mark(Chunk *chunk) {
   chunk->mark = mark_begin(&marks, AREA_CHUNK, chunk->range.start, chunk->range.size, 0);
   note_making_thread(chunk->mark, chunk->stack);
   chunk->is_delivered = False;
   tenancies[entry_of(chunk->mark)].chunk = chunk;
}

void chunk_end_mark(Chunk *chunk, UInt stack) {
   if (!chunk->mark)
      return;
   note_freed(chunk->mark, chunk->range, chunk->stack, stack);
   mark_end(&marks, chunk->mark);
   chunk->mark = NO_MARK;
}

Chunk *chunk_with_mark(Mark mark) {
   Bool is_live = mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_CHUNK;
   return is_live ? tenancies[entry_of(mark)].chunk : NULL;
}

/* Whether `chunk` is more deeply nested than `other`. Any chunk with a mark wins over one that has
   lost it. */
static Bool is_further_in(const Chunk *chunk, const Chunk *other) {
   if (!other || !chunk->mark != !other->mark)
      return !other || chunk->mark;
   return chunk->range.size != other->range.size ? chunk->range.size < other->range.size
                                                 : other->is_holder;
}

Chunk *chunk_starting_at(const Pool *pool, Addr start) {
   Chunk *best = NULL;
   for (UInt grids = grids_in_use; grids && !(best && best->mark); grids &= grids - 1) {
      UInt grid = __builtin_ctz(grids);
      UWord key = key_of(grid, start >> cell_bits(grid));
      for (Chunk *chunk = VG_(HT_lookup)(cells, key); chunk; chunk = chunk->next)
         if (chunk->pool == pool && chunk->range.start == start && is_further_in(chunk, best))
            best = chunk;
   }
   return best;
}

static Bool overlaps(const Chunk *chunk, Range range) {
   return chunk->range.start - range.start < range.size ||
          range.start - chunk->range.start < chunk->range.size;
}

static void visit_all(Range range, void (*visit)(Chunk *chunk, void *context), void *context) {
   VG_(HT_ResetIter)(cells);
   for (Chunk *chunk = VG_(HT_Next)(cells); chunk; chunk = VG_(HT_Next)(cells))
      if (overlaps(chunk, range))
         visit(chunk, context);
}

void chunks_in(Range range, void (*visit)(Chunk *chunk, void *context), void *context) {
   enum { LEAST_COST_OF_ALL = 256 };
   if (range.size >> cell_bits(0) > VG_(HT_count_nodes)(cells) + LEAST_COST_OF_ALL) {
      visit_all(range, visit, context);
      return;
   }
   for (UInt grids = grids_in_use; grids; grids &= grids - 1) {
      UInt grid = __builtin_ctz(grids);
      UWord first = range.start >> cell_bits(grid);
      UWord last = (range.start + range.size) >> cell_bits(grid);
      for (UWord cell = first - (first > 0); cell <= last; cell++)
         for (Chunk *chunk = VG_(HT_lookup)(cells, key_of(grid, cell)); chunk; chunk = chunk->next)
            if (chunk->key == key_of(grid, cell) && overlaps(chunk, range))
               visit(chunk, context);
   }
}

static void keep_innermost(Chunk *chunk, void *context) {
   Chunk **best = context;
   if (chunk->mark && chunk->range.size && is_further_in(chunk, *best))
      *best = chunk;
}

Chunk *chunk_at(Addr addr) {
   Chunk *best = NULL;
   chunks_in((Range){addr, 1}, keep_innermost, (void *)&best);
   return best;
}

void discredit(Mark mark) {
   Tenancy *tenancy = &tenancies[entry_of(mark)];
   tenancy->discredited_up_to = VG_MAX(tenancy->discredited_up_to, generation_of(mark));
}

Bool is_discredited(Mark mark) {
   return generation_of(mark) <= tenancies[entry_of(mark)].discredited_up_to;
}
