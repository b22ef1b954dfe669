/* Decides which function of the preload replaces which of the program's. The core does most of that
   for a shared glibc. It cannot for musl, or for a static program, where no dynamic linker loads
   the preload. */
#pragma once

#include "pub_tool_basics.h"

void replacements_init(void);

/* Whether `ip` lies in a preload that the tool has loaded itself, into a static program. */
Bool is_preload_unknown_to_program(Addr ip);
