/* Finds where a function's indirect jumps lead: those of a `switch`, and of a computed `goto`. */
#pragma once

#include "analysis/model.h"

/* One step that can run right after another. */
typedef struct {
   Step *from, *to;
   EdgeKind kind;
} Link;

/* Adds a Link for each jump and target. Returns whether the function has any indirect jump that may
   stay inside it. */
Bool link_indirect_jumps(Analysis *analysis, XArray *links);
