/* What a careful block calls to load or store bytes that are not all set. */
#pragma once

#include "base/mark.h"
#include "marks/validity.h"

/* The unset bits of the value that is being loaded or stored. */
typedef struct {
   UChar bits[32];
   ULong origin; /* of a load */
} PassedUnset;
extern PassedUnset passed_unset;

/* In place of the address's mark, for an access that counts from the stack or frame pointer. */
#define OWN_FRAME (~(Mark)0)

void load_unset_bits(Addr addr, Mark mark, SizeT size);
void store_unset_bits(Addr addr, UWord origin, SizeT size);

/* For any size. The first leaves a word in `bits`, which is 0 only if all bytes are set. */
void find_unset_bits(Addr addr, SizeT size);
void store_all_unset(Addr addr, UWord origin, SizeT size);

/* How many bytes from `start` on count as set; sets `*origin` for the first one that does not. */
SizeT count_set_with_origin(Addr start, SizeT size, Origin *origin);
/* The unset bits of one byte; 0 if it counts as set. */
UChar unset_bits_that_count(Addr addr);
