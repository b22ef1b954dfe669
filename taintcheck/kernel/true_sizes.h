/* Corrects the core where it says that a system call reads more than the kernel does. */
#pragma once

#include "pub_tool_basics.h"

/* How many of the `size` bytes at `start` the call can read. `parameter` is the core's name for
   them. */
SizeT size_that_kernel_reads(UInt number, const UWord *arguments, const HChar *parameter,
                             Addr start, SizeT size);
