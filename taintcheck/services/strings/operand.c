/* The slow path of a string function, for when it needs a character beyond those known to be
   legal. */
#include "services/strings/operand.h"

SizeT reach_past(Pointer start, SizeT offset, UInt unit) {
   Pointer next = at_offset(start, offset);
   SizeT more = reach_of(next, unit);
   if (more > 0)
      return offset + smaller(more, NO_LIMIT);
   return access_check_range(next, unit, unit, ACCESS_READ) ? offset + unit : NO_LIMIT;
}
