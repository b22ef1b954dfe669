/* Follows the newest chunk from its request up to the program, to mark its pointer on the way and
   to learn whether the allocator keeps a header in it.

   Memcheck takes a new chunk to be undefined. So an allocator with a header inside the chunk has
   to write it, or declare it defined, between the request and the last return of the address. */
#pragma once

#include "check/access.h"
#include "pools/chunks.h"

/* How much of a chunk's start and end may be the allocator's. */
#define LONGEST_HEADER 64
#define LONGEST_FOOTER 16

/* The next return of the chunk's address, from the thread's frame or an outer one, marks it. */
void promise_delivery(ThreadId tid, const Chunk *chunk);
/* For generated code, at a return whose result lies in `promised`. */
extern Range promised;
void deliver(Addr result);

/* Filling holes in `promised` ends the watch on it. This takes it up again. */
void watch_for_header(void);
void note_access(Addr addr, SizeT size);
/* The program has declared these bytes defined. */
void note_defined(Range range);

/* Unlike chunk->header, this counts the accesses of a hand-over that may not be complete. */
Header header_in(const Chunk *chunk);
