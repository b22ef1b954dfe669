/* Reports a string function whose result depends on a character that is not set. A function does
   its work first, and then asks about the characters that it has looked at. */
#pragma once

#include "base/options.h"
#include "marks/validity.h"
#include "services/strings/vector.h"

/* What a scan stops at. It fits in two registers, so passing it takes no copy in memory. */
typedef struct {
   UInt character;
   UChar unit;
   Bool or_nul;
   /* If not NULL, it stops at the bytes that are True here instead. */
   const Bool *set;
} Pattern;

/* Most strings are short, and their lengths vary too much for a branch on them to be predicted. */
static inline Bool may_have_unset(Addr start, SizeT size) {
   return checks_values() &&
          (size <= VECTOR ? unset_bytes_at(start, size) != 0 : !is_all_set(start, size));
}

/* Each of these takes the size in bytes. The first is for characters that have been compared with
   the pattern; the second for any other decision, and returns whether it has reported. */
void report_unset_in_scan(Addr start, SizeT size, Pattern pattern);
Bool report_any_unset(Addr start, SizeT size);
void report_unset_in_comparison(Addr one, Addr other, SizeT size, UInt unit);

/* For memset, which copies the unset bits of its character. */
void fill_with_unset(Addr start, SizeT size, UInt unit, UInt unset, Origin origin);
