/* What standard error can show. */
#pragma once

#include "report/text.h"

#include <stdlib.h>
#include <unistd.h>

static inline bool terminal_has_colour(void) {
   const char *refusal = getenv("NO_COLOR"), *kind = getenv("TERM");
   return isatty(STDERR_FILENO) && !(refusal && *refusal) && !(kind && text_equals(kind, "dumb"));
}
