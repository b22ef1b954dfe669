/* Finds a block's jumps to known addresses, so that they can be linked before they are taken. */
#pragma once

#include "core/early_blocks.h"

/* For the block that our back end has just made: the offset at which each such jump's stub ends.
   Returns how many it has listed, which is at most `room`. */
UInt list_exit_ends(UShort *ends, UInt room);

/* For a stub that has yet to be linked. That of the block's entry has the same layout. */
Bool is_chained_exit_before(const UChar *end_of_stub);
ChainedExit chained_exit_before(UChar *end_of_stub);
