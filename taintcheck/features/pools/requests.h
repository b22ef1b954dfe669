/* The client requests of valgrind.h and memcheck.h that describe memory. */
#pragma once

#include "features/feature.h"

#include "pub_tool_basics.h"

/* Each returns False for a request that is not its own. */
Bool chunk_handle_request(ThreadId tid, UWord *args, UWord *result);
Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result);

/* What the requests MAKE_MEM_... declare, in the order of the monitor's keywords. */
typedef enum { IS_INACCESSIBLE, IS_UNSET, IS_SET, IS_SET_IF_ADDRESSABLE } MemoryState;
void declare_memory(ThreadId tid, MemoryState state, Pointer pointer, SizeT size);

/* How many bytes from `start` on a pointer with no mark may read, up to the first that it may not.
 */
SizeT addressable_bytes(Addr start, SizeT size);

extern const Feature pools_feature;
