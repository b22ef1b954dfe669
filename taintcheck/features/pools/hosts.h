/* A host is the heap block, local or thread-local that holds a pool's chunks and holes
   (inaccessible bytes). It is named by its mark. They end when it does, as its memory is reused at
   once. In other memory the host is NO_MARK, and they end with the mapping. */
#pragma once

#include "amd64/registers.h"
#include "base/range.h"

void hosts_init(void);

/* Finds the host of the `size` bytes that a client request names. False if we cannot tell how long
   that memory lasts: it is freed, or it is on a stack and the pointer has no local's mark. */
Bool find_host(Pointer pointer, SizeT size, Mark *host);

/* Whether the bytes lie in the heap block that was last found to be a host, and the pointer has
   that block's mark. This holds for most requests, and spares them a search. */
Bool is_in_latest_host(Pointer pointer, SizeT size);

/* Makes holes of as much of the range as belongs to the host. */
void poison(Mark host, Range range);

Bool is_host_block(Mark block);

/* Locals end too often for a hook, so their chunks and holes are removed late. Call this before
   relying on either. */
void end_dead_local_hosts(void);
/* Generated code calls this after each replaced allocation function, such as free. */
void end_freed_host(Registers *registers);
