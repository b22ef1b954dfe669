/* Tells the tool that a thread is about to make a system call, and whether another thread has run
   since a given moment. */
#include "core/program_calls.h"

#include "pub_tool_machine.h"

#include "libvex_guest_amd64.h"

CORE_WRAPPED(void, VG_(client_syscall), (ThreadId tid, UInt kind_of_exit));

void WRAP(VG_(client_syscall))(ThreadId tid, UInt kind_of_exit) {
   on_call_starting(tid);
   REAL(VG_(client_syscall))(tid, kind_of_exit);
}

/* The scheduler sets this word anew each time that it enters a thread's code. */
#define SET_FOR_EACH_TURN offsetof(VexGuestAMD64State, host_EvC_FAILADDR)

void watch_for_turn(ThreadId tid) {
   Addr none = 0;
   VG_(set_shadow_regs_area)(tid, 0, SET_FOR_EACH_TURN, sizeof none, (const UChar *)&none);
}

Bool has_had_turn(ThreadId tid) {
   Addr word = 0;
   VG_(get_shadow_regs_area)(tid, (UChar *)&word, 0, SET_FOR_EACH_TURN, sizeof word);
   return word != 0;
}
