/* Markers in the IR that narrow a pointer's mark to a member's, or widen it back to that of the
   block or variable. Like those of instrument/markers.h, each looks like a call of a pure function,
   and is never called. */
#pragma once

#include "features/members/member_areas.h"
#include "instrument/translation.h"
#include "objects/object.h"

#include "pub_tool_tooliface.h"

/* With an `access_size`, the pointer is narrowed only if that access would leave the member. */
IRExpr *narrowing_marker(IRExpr *value, const Member *member, IRExpr *start, UInt access_size);
/* With no `access_size`, the pointer is widened if it has stepped back to its struct; with one, if
   the access would fail its check. */
IRExpr *widening_marker(IRExpr *value, UInt access_size);

/* False if the assignment is not of such a marker. */
Bool instrument_member_marker(Translation *translation, const IRStmt *assignment);

/* Puts markers into a decoded run, after its sites have theirs. */
void find_members(IRSB *block, Object *object);
