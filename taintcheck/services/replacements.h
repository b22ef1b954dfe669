/* Decides which function of the preload runs in place of which of the program's. The core does most
   of that for a shared glibc. It cannot for musl, or in a static program, which gets no preload. */
#pragma once

#include "pub_tool_basics.h"

void replacements_init(void);

/* Whether `ip` lies in a preload that we have loaded, and that no dynamic linker lists. */
Bool is_preload_unknown_to_program(Addr ip);
