/* A host is the heap block, local or thread-local in which holes and chunks lie, named by its
   mark. They end when it does, as its memory is reused at once. In other memory the host is
   NO_MARK, and they end with the mapping. */
#pragma once

#include "amd64/registers.h"
#include "base/range.h"

void hosts_init(void);

/* Finds the host of the `size` bytes that a request names. False if there is no telling how long
   that memory lasts: it is freed, or on a stack and reached through no local's mark. */
Bool find_host(Pointer pointer, SizeT size, Mark *host);

/* Makes holes of as much of the range as belongs to the host. */
void poison(Mark host, Range range);

Bool is_host_block(Mark block);

/* Locals end too often to tell us, so this must come before holes or chunks are believed. */
void end_dead_local_hosts(void);
/* For generated code, after each service of the heap. */
void end_freed_host(Registers *registers);
