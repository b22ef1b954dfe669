/* Names a place in a variable as the source would: `server.logins[2].next`. */
#pragma once

#include "report/facts.h"

/* `variable` has a name, and holds `addr`. Without its type, the place is given as an offset. */
void name_place_in_variable(const AreaFacts *variable, Addr addr, HChar *text, SizeT room);

/* The same with no offset. True if the address lies in padding; the name is then that of the member
   before it. */
Bool name_member_or_padding(const AreaFacts *variable, Addr addr, HChar *text, SizeT room);

/* The same for a standard container. False if the variable's type does not show one there, as in a
   union; the name is then of no use. */
Bool name_container_in_variable(const AreaFacts *variable, Range container, HChar *text,
                                SizeT room);
