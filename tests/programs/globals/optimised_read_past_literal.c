// expect: Invalid read
// says: string literal
// levels: O1 O2
#include "test.h"

static char packet[64];

int main(void) {
   keep("an earlier text");
   memcpy(packet, hide("HELO"), opaque(20)); /* BAD */
   keep(packet);
   keep("and a later one, which is longer");
}
