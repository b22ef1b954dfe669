/* The client requests of valgrind.h and memcheck.h that describe memory. */
#pragma once

#include "areas/heap.h"
#include "marks/shadow.h"

/* Each returns False for a request that is not its own. */
Bool chunk_handle_request(ThreadId tid, UWord *args, UWord *result);
Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result);

/* As under Memcheck, every chunk counts as an allocation, but only a malloc-like one as a free or
   as in use. The first two are in heap_totals already. */
void add_chunks_in_use(HeapTotals *totals);

/* The arguments lie in the program's memory, so they have their marks. */
static inline Pointer request_pointer(const UWord *args, UInt index) {
   return load_pointer((Addr)&args[index]);
}
