/* The index of chunks by address, which chunks.c keeps up to date. The searches are declared in
   chunks.h. */
#pragma once

#include "features/pools/chunks.h"

void chunk_index_init(void);

/* A chunk's range must not change between these two. */
void index_chunk(Chunk *chunk);
void unindex_chunk(const Chunk *chunk);
