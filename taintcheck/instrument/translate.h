/* Takes a block from the program's code to ours. The core's requests arrive in on_translation. */
#pragma once

#include "core/vex.h"

/* A cache of translations sets both of these. The first returns True if it has done the job; the
   second gets each translation that has been made anew, whose log is in instrument/records.h. */
extern Bool (*reuse_translation)(TranslationJob *job);
extern void (*keep_translation)(const TranslationJob *job);

/* The first stage of a translation. It starts the log, and makes the records that the code will
   refer to, so a cache calls it too before it reuses such code. */
IRSB *decode_block(TranslationJob *job);

/* Call once the flags are read. */
void translation_init(void);
