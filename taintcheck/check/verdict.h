/* Decides whether an access is legal, once the inline check has not passed it. */
#pragma once

#include "check/access.h"

/* How many of the `size` bytes from `pointer` on are legal, up to the first that is not.
   With no mark, memory outside the heap counts as legal whether it is mapped or not. */
SizeT legal_bytes(Pointer pointer, SizeT size, AccessKind kind);

/* Whether a pointer with some other mark than the block's may free the block at its address. */
Bool may_free_by_address(Pointer pointer);

/* How many of the bytes the program has mapped, up to the first that it has not. */
SizeT mapped_bytes(Addr start, SizeT size);
