/* A set-associative cache that replaces the line used least recently. It holds no data. */
#pragma once

#include "pub_tool_basics.h"

typedef struct {
   /* Each set's lines, the latest first. A line is stored as its number + 1, so 0 is empty. */
   UWord *tags;
   UWord set_mask;
   UInt ways;
} Cache;

/* Gives zeroed memory that is never freed. */
typedef void *(*Reserve)(SizeT size);

/* `lines / ways` is a power of two. */
static inline Cache make_cache(UInt lines, UInt ways, Reserve reserve) {
   return (Cache){reserve(lines * sizeof(UWord)), lines / ways - 1, ways};
}

static inline UWord lines_in(const Cache *cache) { return (cache->set_mask + 1) * cache->ways; }

/* Either way, the line is in the cache afterwards. */
static inline Bool cache_hits(Cache *cache, UWord line) {
   UWord *set = cache->tags + (line & cache->set_mask) * cache->ways;
   UWord tag = line + 1, displaced = set[0];
   if (LIKELY(displaced == tag))
      return True;
   set[0] = tag;
   for (UInt way = 1; way < cache->ways; way++) {
      UWord next = set[way];
      set[way] = displaced;
      if (next == tag)
         return True;
      displaced = next;
   }
   return False;
}
