/* Ends the run with a message when a verifier has found a mistake in a pass, so that wrong code
   never runs. */
#include "backend/slip.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcprint.h"

void expect_no_slip(const HChar *pass, Addr block, Slip slip) {
   if (!slip.what)
      return;
   HChar message[200];
   (void)VG_(snprintf)(message, sizeof message,
                       "%s has slipped in the block at %#lx: number %u %s.", pass, block,
                       slip.place, slip.what);
   VG_(tool_panic)(message);
}
