/* What happens to the program's threads, where the core has no event for it. */
#pragma once

#include "core/private.h"

#include "pub_tool_vki.h"

CORE_VARIABLE(Bool, VG_(in_generated_code));

CORE_FUNCTION(SysRes, VG_(do_sys_sigaction),
              (Int number, const vki_sigaction_toK_t *wanted, vki_sigaction_fromK_t *old));

/* The program has ended, and the core is running __libc_freeres for the leak check. */
extern Bool is_freeing_runtime;

/* The thread is about to get a signal. */
void on_signal(ThreadId tid, vki_siginfo_t *info);

/* The thread is ending the process, or replacing it by exec. The core is about to drop the other
   threads, and their registers. */
void on_process_ending(ThreadId tid);
