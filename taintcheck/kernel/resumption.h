/* Lets a service (a replaced function that the tool runs, such as memset) go on from where it
   faulted, once the program's signal handler has returned.

   The core would run it again from its start. If the handler pages memory in and keeps only a few
   pages accessible, a long memset or strlen would then never finish. */
#pragma once

#include "amd64/registers.h"

#include "pub_tool_vki.h"

/* False until a service has faulted. From then on, generated code must call every service through
   serve_resumably. */
extern Bool services_are_resumable;

void serve_resumably(Registers *registers, Service service);

/* The tool's own code has faulted in a service, and the host's state is saved in `context`. */
void note_fault_in_service(struct vki_ucontext *context);

/* A handler has returned, and the thread's registers are back. */
void note_return_from_handler(ThreadId tid);
