/* A bump allocator and a free list over it, annotated as a memory pool. */
#pragma once

#include "test.h"

#include <sys/mman.h>
#include <valgrind/memcheck.h>

enum { ARENA_SIZE = 4096 };

typedef struct {
   char *base;
   size_t used, redzone;
   void *spare;
} Arena;

TEST_HELPER void *map_arena(void) {
   return mmap(NULL, ARENA_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

TEST_HELPER void open_arena(Arena *arena, void *memory, size_t redzone) {
   *arena = (Arena){memory, redzone, redzone, NULL};
   VALGRIND_MAKE_MEM_NOACCESS(memory, ARENA_SIZE);
   VALGRIND_CREATE_MEMPOOL(arena, redzone, 0);
}

/* Chunks that are given back must all be of one size. */
TEST_HELPER char *take(Arena *arena, size_t size) {
   char *chunk = arena->spare;
   if (chunk) {
      VALGRIND_MAKE_MEM_DEFINED(chunk, sizeof(void *));
      arena->spare = *(void **)chunk;
   } else {
      chunk = arena->base + arena->used;
      arena->used += size + arena->redzone;
   }
   VALGRIND_MEMPOOL_ALLOC(arena, chunk, size);
   return chunk;
}

TEST_HELPER void give_back(Arena *arena, void *chunk) {
   *(void **)chunk = arena->spare;
   arena->spare = chunk;
   VALGRIND_MEMPOOL_FREE(arena, chunk);
}
