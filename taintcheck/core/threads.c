/* Calls the tool before the core delivers a signal and before it ends all other threads, and sees
   when it runs the program once more after its end. */
#include "core/threads.h"

CORE_WRAPPED(Bool, VG_(gdbserver_report_signal), (vki_siginfo_t * info, ThreadId tid));
CORE_WRAPPED(void, VG_(nuke_all_threads_except), (ThreadId tid, Int reason));
CORE_WRAPPED(void, VG_(set_IP), (ThreadId tid, Addr ip));
CORE_VARIABLE(Addr, VG_(client_freeres_wrapper));

Bool is_freeing_runtime;

void WRAP(VG_(set_IP))(ThreadId tid, Addr ip) {
   is_freeing_runtime |= ip && ip == VG_(client_freeres_wrapper);
   REAL(VG_(set_IP))(tid, ip);
}

Bool WRAP(VG_(gdbserver_report_signal))(vki_siginfo_t *info, ThreadId tid) {
   on_signal(tid, info);
   return REAL(VG_(gdbserver_report_signal))(info, tid);
}

void WRAP(VG_(nuke_all_threads_except))(ThreadId tid, Int reason) {
   on_process_ending(tid);
   REAL(VG_(nuke_all_threads_except))(tid, reason);
}
