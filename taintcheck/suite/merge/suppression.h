/* Makes the suppression for a report. */
#pragma once

#include "suite/merge/scene.h"

/* The lines between the entry's name and its closing brace, for the caller to free. NULL if the
   report does not say enough. */
char *suppression_for(const Report *report, const Scene *scene);
