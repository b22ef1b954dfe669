/* Calls the tool before the core delivers a signal, and before it ends all other threads. */
#include "core/threads.h"

CORE_WRAPPED(Bool, VG_(gdbserver_report_signal), (vki_siginfo_t * info, ThreadId tid));
CORE_WRAPPED(void, VG_(nuke_all_threads_except), (ThreadId tid, Int reason));

Bool WRAP(VG_(gdbserver_report_signal))(vki_siginfo_t *info, ThreadId tid) {
   on_signal(tid, info);
   return REAL(VG_(gdbserver_report_signal))(info, tid);
}

void WRAP(VG_(nuke_all_threads_except))(ThreadId tid, Int reason) {
   on_process_ending(tid);
   REAL(VG_(nuke_all_threads_except))(tid, reason);
}
