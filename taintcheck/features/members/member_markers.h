/* Markers that change a pointer's mark between a member's and its whole's. Like a site's, each is
   a pure function of its value, and is never called. */
#pragma once

#include "features/members/member_areas.h"
#include "instrument/translation.h"
#include "objects/object.h"

#include "pub_tool_tooliface.h"

/* With an `access_size`, the pointer is narrowed only if that access would leave the member. */
IRExpr *narrowing_marker(IRExpr *value, const Member *member, IRExpr *start, UInt access_size);
/* Without one, it is widened if it has stepped back to its struct; with one, if the access
   fails. */
IRExpr *widening_marker(IRExpr *value, UInt access_size);

/* False if the assignment is not of such a marker. */
Bool instrument_member_marker(Translation *translation, const IRStmt *assignment);

/* Puts markers into a decoded run, after its sites have theirs. */
void find_members(IRSB *block, Object *object);
