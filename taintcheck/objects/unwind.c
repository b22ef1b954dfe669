/* Records call stacks. */
#include "objects/unwind.h"

Bool unwind_with_core;

UInt record_stack(ThreadId tid, Addr ip, Addr sp, Addr fp) {
   (void)ip, (void)sp, (void)fp;
   return VG_(get_ECU_from_ExeContext)(VG_(record_ExeContext)(tid, 0));
}
