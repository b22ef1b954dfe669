/* Follows the newest chunk from its request up to the program, to mark its pointer on the way and
   to learn whether the allocator keeps a header in it.

   Memcheck takes a new chunk to be undefined. So an allocator with a header inside the chunk has
   to write it, or declare it defined, between the request and the last return of the address. */
#pragma once

#include "features/pools/chunks.h"

/* How much of a chunk's start and end may be the allocator's. */
#define LONGEST_HEADER 64
#define LONGEST_FOOTER 16

/* The next return of the chunk's address, from the thread's frame or one of its callers, marks
   it. */
void promise_delivery(ThreadId tid, const Chunk *chunk);
/* The promised chunk starts where one has just been freed. If the allocator keeps the contents, it
   is a realloc in place, and pointers with the old mark stay good. */
void note_predecessor(Mark mark, SizeT size);

/* For generated code, at a return that leaves the stack pointer above `promise_sp`, by no more
   than FARTHEST_CALLER. */
#define FARTHEST_CALLER (1UL << 20)
extern Addr promise_sp;
void deliver(Addr result);

void note_access(Addr addr, SizeT size);
void note_string_operand(Addr addr);
/* The program has filled the holes in `range`. */
void note_opened(Range range, Bool is_defined);

/* Unlike chunk->header, this counts the accesses of a hand-over that may not be complete. */
Header header_in(const Chunk *chunk);
