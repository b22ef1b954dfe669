/* Carries marks across sigqueue. The latest values sent are kept, and each is used once. */
#include "kernel/signal_values.h"

#include "marks/shadow.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vki.h"

#define KEPT_VALUES 64
#define SENT_BY_SIGQUEUE (-1)

static Pointer sent[KEPT_VALUES];
static UInt sent_count;

/* The address of the siginfo_t's value, or 0 unless this process has queued the signal. */
static Addr place_of_value(Addr addr) {
   const vki_siginfo_t *info = (const vki_siginfo_t *)addr;
   Bool is_ours = VG_(am_is_valid_for_client)(addr, sizeof *info, VKI_PROT_READ) &&
                  info->si_code == SENT_BY_SIGQUEUE && info->_sifields._rt._pid == VG_(getpid)();
   return is_ours ? (Addr)&info->_sifields._rt._sigval : 0;
}

void signal_value_sent(Addr info) {
   Addr place = place_of_value(info);
   if (!place)
      return;
   /* An earlier signal with the same pointer may never arrive, and its area may have ended since.
      Its mark must not be used for this one. */
   Pointer value = load_pointer(place);
   for (UInt index = 0; index < KEPT_VALUES; index++)
      if (sent[index].addr == value.addr)
         sent[index].mark = NO_MARK;
   sent[sent_count++ % KEPT_VALUES] = value;
}

void signal_value_received(Addr info) {
   Addr place = place_of_value(info);
   for (UInt index = 0; place && index < KEPT_VALUES; index++) {
      if (sent[index].mark && sent[index].addr == *(const Addr *)place) {
         *(Mark *)shadow_of(place) = sent[index].mark;
         sent[index].mark = NO_MARK;
      }
   }
}
