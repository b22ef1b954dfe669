/* Tells other modules about each system call before it takes effect. */
#include "amd64/registers.h"
#include "base/confinement.h"
#include "core/program_calls.h"
#include "kernel/code_changes.h"

#include "pub_tool_machine.h"

void on_call_starting(ThreadId tid) {
   UWord values[R10 + 1];
   VG_(get_shadow_regs_area)(tid, (UChar *)values, 0, REGISTER(RAX), sizeof values);
   const UWord arguments[] = {values[RDI], values[RSI], values[RDX],
                              values[R10], values[R8],  values[R9]};
   expect_code_changes(values[RAX], arguments);
   expect_confinement(values[RAX], arguments);
}
