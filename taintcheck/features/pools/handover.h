/* Follows the newest chunk from its client request, through the allocator's returns, up to the
   program. On the way it marks the returned pointer, and learns whether the allocator keeps a
   header inside the chunk.

   To Memcheck a new chunk is undefined, so such an allocator has to write its header, or declare it
   defined, between the request and the last return of the address. */
#pragma once

#include "features/pools/chunks.h"

/* How much of a chunk's start and end may be the allocator's. */
#define LONGEST_HEADER 64
#define LONGEST_FOOTER 16

/* Arranges that the chunk's address gets its mark when the thread's present function, or one of its
   callers, next returns it. */
void promise_delivery(ThreadId tid, const Chunk *chunk);
/* The new chunk starts where one has just been freed. If the allocator keeps the contents, it is a
   realloc in place, and pointers with the old mark stay valid. */
void note_predecessor(Mark mark, SizeT size);

/* Generated code calls deliver at each return that leaves the stack pointer above `promise_sp`, by
   no more than FARTHEST_CALLER. */
#define FARTHEST_CALLER (1UL << 20)
extern Addr promise_sp;
void deliver(Addr result);

void note_access(Addr addr, SizeT size);
void note_string_operand(Addr addr);
/* The program has declared `range` accessible. */
void note_opened(Range range, Bool is_defined);

/* Unlike chunk->header, this also counts accesses to a chunk that may still be on its way to the
   program. */
Header header_in(const Chunk *chunk);
