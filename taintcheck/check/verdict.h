/* Decides whether an access is legal, once the inline check has not passed it. */
#pragma once

#include "check/access.h"

/* How many of the `size` bytes from `pointer` on are legal, up to the first that is not.
   With no mark, memory outside the heap counts as legal whether it is mapped or not. */
extern SizeT (*legal_bytes)(Pointer pointer, SizeT size, AccessKind kind);

/* What legal_bytes and access_reach answer until set_program_rules puts others in their place.
   That way, chunks and holes cost nothing in a program that has none. */
SizeT legal_by_marks(Pointer pointer, SizeT size, AccessKind kind);
SizeT reach_by_marks(Pointer pointer);

typedef struct {
   SizeT (*legal)(Pointer pointer, SizeT size, AccessKind kind);
   SizeT (*reach)(Pointer pointer);
} Rules;
void set_program_rules(Rules rules);

/* While there is an observer, every reach is 0, and it sees each call of legal_bytes. */
void set_access_observer(void (*observe)(Addr start, SizeT size, AccessKind kind));

/* Compilers and libraries read whole aligned words, which cannot fault, and ignore the excess. */
Bool may_be_partial(Pointer pointer, SizeT size, AccessKind kind);

/* Whether a pointer with some other mark than the block's may free the block at its address. */
Bool may_free_by_address(Pointer pointer);

/* How many of the bytes the program has mapped, up to the first that it has not. */
SizeT mapped_bytes(Addr start, SizeT size);
