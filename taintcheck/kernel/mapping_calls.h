/* Gives marks to the results of mmap, mremap and shmat, and ends them with the memory. */
#pragma once

#include "base/range.h"

/* For each system call, before the kernel has it and after it has succeeded. */
void before_mapping_call(UInt number, const UWord *arguments);
void after_mapping_call(ThreadId tid, UInt number, const UWord *arguments, Addr result);
