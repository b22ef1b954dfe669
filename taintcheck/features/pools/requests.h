/* The client requests of valgrind.h and memcheck.h that describe memory. */
#pragma once

#include "features/feature.h"

#include "pub_tool_basics.h"

/* Each returns False for a request that is not its own. */
Bool chunk_handle_request(ThreadId tid, UWord *args, UWord *result);
Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result);

extern const Feature pools_feature;
