/* The chunks of custom allocators, found by address or by mark. They may nest and overlap. */
#pragma once

#include "marks/table.h"

/* Whether the allocator keeps its own data inside a chunk. See handover.h. */
typedef enum __attribute__((packed)) { HEADER_NONE, HEADER_POSSIBLE, HEADER_CERTAIN } Header;

typedef struct Chunk {
   Range range;
   struct Chunk *next_by_cell, *next_by_start; /* these two are for chunk_index.c */

   struct Pool *pool;
   struct Chunk *next_in_pool, **link_in_pool;
   /* NO_MARK once the memory that holds it has gone. The allocator may still free such a chunk. */
   Mark mark;
   Mark host;         /* the block or variable that holds it; see hosts.h */
   UInt stack;        /* the call stack that allocated it */
   UInt repeats;      /* earlier chunks at this address that were never freed */
   Bool is_delivered; /* the program has been given a pointer with its mark */
   Bool is_holder;    /* other chunks have been made in it */
   Bool is_zeroed;    /* the allocator says so */

   Header header;
   UChar header_size; /* how many bytes are certainly header */
   Bool has_footer;
   Bool has_read_records; /* a pointer with its mark has read the allocator's data outside it */
} Chunk;

typedef struct Pool {
   struct Pool *next; /* these two are the hash table's */
   UWord key;

   Chunk *chunks;
   SizeT redzone;
   Bool is_zeroed;
   Bool frees_contents; /* freeing a chunk frees the malloc-like chunks inside it */
} Pool;

void chunks_init(void);

/* A new chunk has no mark yet. */
Chunk *chunk_add(Pool *pool, Range range);
void chunk_remove(Chunk *chunk);
void chunk_set_range(Chunk *chunk, Range range);

void chunk_begin_mark(Chunk *chunk);
/* `stack` is where it was freed. Does nothing to a chunk with no mark. */
void chunk_end_mark(Chunk *chunk, UInt stack);

/* The innermost chunk of `pool` that starts at `start`, or NULL. */
Chunk *chunk_starting_at(const Pool *pool, Addr start);
/* The innermost chunk with a mark that holds `addr`, or NULL. */
Chunk *chunk_at(Addr addr);
/* NULL unless `mark` is a live chunk's. */
Chunk *chunk_with_mark(Mark mark);
/* Whether it is a chunk's mark, live or dead. */
static inline Bool is_chunk_mark(Mark mark) {
   return entry_of(mark) < entries_used && info_of(mark)->kind == AREA_CHUNK &&
          mark_state(mark) != MARK_IS_NONE;
}

/* Visits each chunk that overlaps the range. The visitor must not add, remove or move one. */
void chunks_in(Range range, void (*visit)(Chunk *chunk, void *context), void *context);

/* Stops trusting a mark that the allocator has got hold of, and may hand out with any chunk. From
   now on, live or dead, it says nothing about which chunk a pointer belongs to. */
void discredit(Mark mark);
Bool is_discredited(Mark mark);
