/* Finds chunks by address, with two hash tables. One goes by a chunk's start. The other is a set of
   grids, each with cells twice as wide as the one before. A chunk is filed under the cell of
   its start, in the finest grid whose cells are no smaller than it. So adding and removing take
   constant time, and a look-up searches at most two cells in each grid. */
#include "features/pools/chunk_index.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

enum { FINEST_CELL_BITS = 5, GRIDS = 40, FIRST_TABLE_BITS = 8 };

/* The tables have at least twice as many places as there are chunks. */
static Chunk **by_cell, **by_start;
static UInt table_bits;
static SizeT chunk_count;

static struct {
   SizeT chunks;
   SizeT longest; /* of all that it has ever had */
} grids[GRIDS];
static ULong grids_in_use; /* a bit for each that has a chunk */

static UInt cell_bits(UInt grid) { return FINEST_CELL_BITS + grid; }

static UInt grid_of(const Chunk *chunk) {
   UInt size_bits = 64 - __builtin_clzl(VG_MAX(chunk->range.size, 1UL << FINEST_CELL_BITS) - 1);
   return VG_MIN(size_bits - FINEST_CELL_BITS, GRIDS - 1);
}

/* A pool's chunks lie at even distances. This gives them places of their own, where a scrambling
   hash would make some share one. */
static inline SizeT place_for(UWord key) {
   return (key + (key >> table_bits) + (key >> table_bits >> table_bits)) &
          ((1UL << table_bits) - 1);
}

static inline Chunk **list_of_cell(UInt grid, UWord cell) {
   return &by_cell[place_for(cell + grid * 0x9E3779B9UL)];
}

static inline Chunk **list_of_start(Addr start) { return &by_start[place_for(start / 8)]; }

static inline Chunk **cell_list_of(const Chunk *chunk) {
   UInt grid = grid_of(chunk);
   return list_of_cell(grid, chunk->range.start >> cell_bits(grid));
}

static void link_chunk(Chunk *chunk) {
   Chunk **cell = cell_list_of(chunk), **start = list_of_start(chunk->range.start);
   chunk->next_by_cell = *cell;
   chunk->next_by_start = *start;
   *cell = *start = chunk;
}

static void make_tables(UInt bits) {
   table_bits = bits;
   by_cell = VG_(calloc)("taintcheck.chunks", 2UL << bits, sizeof(Chunk *));
   by_start = by_cell + (1UL << bits);
}

void chunk_index_init(void) { make_tables(FIRST_TABLE_BITS); }

static void grow_tables(void) {
   Chunk **old = by_cell;
   SizeT places = 1UL << table_bits;
   make_tables(table_bits + 1);
   for (SizeT place = 0; place < places; place++) {
      for (Chunk *chunk = old[place], *next = NULL; chunk; chunk = next) {
         next = chunk->next_by_cell;
         link_chunk(chunk);
      }
   }
   VG_(free)((void *)old);
}

void index_chunk(Chunk *chunk) {
   if (UNLIKELY(2 * ++chunk_count > 1UL << table_bits))
      grow_tables();
   UInt grid = grid_of(chunk);
   grids[grid].chunks++;
   grids[grid].longest = VG_MAX(grids[grid].longest, chunk->range.size);
   grids_in_use |= 1ULL << grid;
   link_chunk(chunk);
}

void unindex_chunk(const Chunk *chunk) {
   UInt grid = grid_of(chunk);
   chunk_count--;
   if (--grids[grid].chunks == 0)
      grids_in_use &= ~(1ULL << grid);
   Chunk **link = cell_list_of(chunk);
   while (*link != chunk)
      link = &(*link)->next_by_cell;
   *link = chunk->next_by_cell;
   link = list_of_start(chunk->range.start);
   while (*link != chunk)
      link = &(*link)->next_by_start;
   *link = chunk->next_by_start;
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
   for (Chunk *chunk = *list_of_start(start); chunk; chunk = chunk->next_by_start)
      if (chunk->range.start == start && chunk->pool == pool && is_further_in(chunk, best))
         best = chunk;
   return best;
}

static Bool overlaps(const Chunk *chunk, Range range) {
   return chunk->range.start - range.start < range.size ||
          range.start - chunk->range.start < chunk->range.size;
}

static void visit_all(Range range, void (*visit)(Chunk *chunk, void *context), void *context) {
   for (SizeT place = 0; place < 1UL << table_bits; place++)
      for (Chunk *chunk = by_cell[place]; chunk; chunk = chunk->next_by_cell)
         if (overlaps(chunk, range))
            visit(chunk, context);
}

void chunks_in(Range range, void (*visit)(Chunk *chunk, void *context), void *context) {
   if (grids_in_use && range.size >> cell_bits(__builtin_ctzl(grids_in_use)) > 1UL << table_bits) {
      visit_all(range, visit, context);
      return;
   }
   for (ULong rest = grids_in_use; rest; rest &= rest - 1) {
      UInt grid = __builtin_ctzl(rest), bits = cell_bits(grid);
      UWord first = (range.start - VG_MIN(range.start, grids[grid].longest)) >> bits;
      for (UWord cell = first; cell <= end_of(range) >> bits; cell++)
         for (Chunk *chunk = *list_of_cell(grid, cell); chunk; chunk = chunk->next_by_cell)
            if (overlaps(chunk, range) && chunk->range.start >> bits == cell &&
                grid_of(chunk) == grid)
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
