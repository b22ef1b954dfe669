/* An allocator makes a request for each chunk, and the way through the core's scheduler would cost
   more than the work. So generated code calls us for those. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* For a block that ends in a client request. A request that is not one of this folder's still goes
   to the core. */
void add_direct_request(IRSB *out);
