/* Discarding translations that are out of date. core/vex.h is about making them. */
#pragma once

#include "core/private.h"

/* These may be called from generated code. The block that is running then still runs to its end. */
void discard_all_translations(void);
void discard_translations_in(Addr start, SizeT size);

/* The program says that it has changed the code in that range. */
void on_discard_requested(Addr start, SizeT size);

/* Under --smc-check=all, the program may change any code without a word. */
Bool core_checks_all_code(void);
