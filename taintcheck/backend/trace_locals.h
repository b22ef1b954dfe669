/* What the back end asks about locals, for trace_marks.h. */
#pragma once

#include "marks/table.h"

typedef struct {
   const Mark *result; /* where generated code finds the site's mark */
   Int start, end;     /* from the frame's base; both 0 if they are not known */
   Int return_address; /* likewise */
} LocalPlace;

typedef enum { LIVES_ON, ENDS, MAY_END } Fate;

/* What the layers above know. `site` and `life_end` are arguments of their helpers. */
typedef struct {
   /* False if the site's mark cannot wait. */
   Bool (*find_place)(const void *site, LocalPlace *place);
   Fate (*fate_at)(const void *site, const void *life_end);
   /* Generated code calls this. */
   Mark (*make_mark)(Addr base, const void *site, Bool has_ended);
} LocalRules;
extern LocalRules local_rules;
