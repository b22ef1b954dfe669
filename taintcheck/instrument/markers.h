/* Markers carry what prepare.c has found through VEX's optimiser, to the instrumenter. None is ever
   called. */
#pragma once

#include "areas/site.h"
#include "areas/stack/life_ends.h"
#include "areas/stack/vacancies.h"
#include "instrument/translation.h"

#include "pub_tool_tooliface.h"

/* A pure function whose result is `value`, so it keeps constants from being folded across it.
   With no site, it takes the value's mark away. `first` and `second` are for the site's module. */
IRExpr *site_marker(IRExpr *value, Site *site, IRExpr *first, IRExpr *second);
Bool is_site_marker(const IRExpr *expression);
Site *site_of_marker(const IRExpr *expression);
/* Sets the mark of the marker's result, and returns the plain value. */
IRExpr *instrument_site(Translation *translation, Temp *result, const IRExpr *marker);

/* Before a jump that leaves the frame, with RSP at the return address. */
IRStmt *tail_call_marker(void);
Bool is_tail_call_marker(const IRDirty *call);
void instrument_tail_call(Translation *translation, const IRDirty *marker);

/* Before an instruction at which slots of an optimised frame fall empty. */
IRStmt *vacating_marker(Vacating *vacating);
/* False if the call is no such marker. */
Bool instrument_vacating(Translation *translation, const IRDirty *call);

/* At the end of a block that returns to `target`. */
void instrument_return(Translation *translation, const IRExpr *target);

/* The same for the end of a block or a temporary in unoptimised code. */
IRStmt *life_end_marker(LifeEnd *end);
Bool instrument_life_end(Translation *translation, const IRDirty *call);
