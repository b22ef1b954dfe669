/* Keeps the chunks of custom allocators, and their marks. */
#include "features/pools/chunks.h"

#include "features/pools/chunk_index.h"
#include "marks/history.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_poolalloc.h"

/* What is kept for an entry of the mark table. */
typedef struct {
   Chunk *chunk;           /* NULL while the entry is free */
   UInt discredited_up_to; /* its marks up to this generation are not trusted */
} Tenancy;

static PoolAlloc *records;
static MarkPool marks;
static Tenancy *tenancies;

void chunks_init(void) {
   chunk_index_init();
   records = VG_(newPA)(sizeof(Chunk), 1000, VG_(malloc), "taintcheck.chunks", VG_(free));
   tenancies = reserve_table(MARK_TABLE_SIZE / sizeof(Extent) * sizeof *tenancies);
}

Chunk *chunk_add(Pool *pool, Range range) {
   Chunk *chunk = VG_(allocEltPA)(records);
   *chunk = (Chunk){
      .pool = pool, .range = range, .next_in_pool = pool->chunks, .link_in_pool = &pool->chunks};
   if (pool->chunks)
      pool->chunks->link_in_pool = &chunk->next_in_pool;
   pool->chunks = chunk;
   index_chunk(chunk);
   return chunk;
}

void chunk_remove(Chunk *chunk) {
   *chunk->link_in_pool = chunk->next_in_pool;
   if (chunk->next_in_pool)
      chunk->next_in_pool->link_in_pool = chunk->link_in_pool;
   unindex_chunk(chunk);
   VG_(freeEltPA)(records, chunk);
}

void chunk_set_range(Chunk *chunk, Range range) {
   unindex_chunk(chunk);
   chunk->range = range;
   index_chunk(chunk);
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
   tenancies[entry_of(chunk->mark)].chunk = NULL;
   mark_end(&marks, chunk->mark);
   chunk->mark = NO_MARK;
}

Chunk *chunk_with_mark(Mark mark) {
   Bool is_for_chunks = entry_of(mark) < entries_used && info_of(mark)->kind == AREA_CHUNK;
   Chunk *chunk = is_for_chunks ? tenancies[entry_of(mark)].chunk : NULL;
   return chunk && chunk->mark == mark ? chunk : NULL;
}

void discredit(Mark mark) {
   Tenancy *tenancy = &tenancies[entry_of(mark)];
   tenancy->discredited_up_to = VG_MAX(tenancy->discredited_up_to, generation_of(mark));
}

Bool is_discredited(Mark mark) {
   return generation_of(mark) <= tenancies[entry_of(mark)].discredited_up_to;
}
