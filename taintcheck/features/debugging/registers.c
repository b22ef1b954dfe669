/* Clears the mark of each register that gdb changes. The core has an event only for changes to
   memory, so we compare the registers before and after each stop. */
#include "backend/trace_heads.h"
#include "core/debugger.h"
#include "features/debugging/debugging.h"

#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

#include "libvex_guest_amd64.h"

typedef struct {
   ULong words[sizeof(VexGuestAMD64State) / sizeof(ULong)];
} Values;

/* For each thread, while the program is stopped. */
static Values *at_stop;

static void read_values(ThreadId tid, Values *values) {
   VG_(get_shadow_regs_area)(tid, (UChar *)values, 0, 0, sizeof *values);
}

static void unmark_changed(ThreadId tid, const Values *before) {
   static const Mark no_mark = NO_MARK;
   Values after;
   read_values(tid, &after);
   for (UInt index = 0; index < sizeof after / sizeof(ULong); index++)
      if (after.words[index] != before->words[index])
         VG_(set_shadow_regs_area)(tid, 1, index * 8L, sizeof no_mark, (const UChar *)&no_mark);
}

void unmark_edited_registers(void) {
   ThreadId tid = 0;
   Addr low = 0, high = 0;
   if (!at_stop)
      return;
   for (VG_(thread_stack_reset_iter)(&tid); VG_(thread_stack_next)(&tid, &low, &high);)
      unmark_changed(tid, &at_stop[tid]);
}

void on_debugger_stop(void) {
   ThreadId tid = 0;
   Addr low = 0, high = 0;
   /* gdb can stop the program only in a block. */
   drop_traces();
   at_stop = VG_(malloc)("taintcheck.registers", VG_N_THREADS * sizeof *at_stop);
   for (VG_(thread_stack_reset_iter)(&tid); VG_(thread_stack_next)(&tid, &low, &high);)
      read_values(tid, &at_stop[tid]);
}

void on_debugger_resume(void) {
   unmark_edited_registers();
   VG_(free)(at_stop);
   at_stop = NULL;
}
