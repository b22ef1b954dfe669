/* Puts off the core's reading of .eh_frame, which takes a quarter of the time of a short run. */
#pragma once

#include "core/private.h"

extern Bool puts_off_frame_tables;

/* Makes the core read it for the object at `ip`. Call it before the core is asked about any frame
   there. */
void read_frame_table_now(Addr ip);
