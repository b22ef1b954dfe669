/* The client requests of valgrind.h and memcheck.h that describe memory. */
#pragma once

#include "marks/shadow.h"

/* Each returns False for a request that is not its own. */
Bool chunk_handle_request(ThreadId tid, UWord *args, UWord *result);
Bool memory_handle_request(ThreadId tid, UWord *args, UWord *result);

/* The arguments lie in the program's memory, so they have their marks. */
static inline Pointer request_pointer(const UWord *args, UInt index) {
   return load_pointer((Addr)&args[index]);
}
