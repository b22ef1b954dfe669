/* Checked reading of a string function's operands. An operand's reach is the number of bytes that
   are known to be legal. A function works freely within it, and asks for a full check only when it
   needs a character beyond. After one report the reach is unlimited, so there is no second. */
#pragma once

#include "amd64/registers.h"
#include "check/access.h"
#include "services/strings/unset_characters.h"
#include "services/strings/vector.h"

/* More bytes than any operand can have, yet small enough that adding a few such sizes does not
   wrap. */
#define NO_LIMIT (1UL << 60)

SPECIALISED SizeT size_argument(const Registers *call, UInt index, UInt unit) {
   return smaller(word_argument(call, index), NO_LIMIT / unit) * unit;
}

SPECIALISED UInt character_argument(const Registers *call, UInt index, UInt unit) {
   return unit == WIDE ? (UInt)word_argument(call, index) : (UChar)word_argument(call, index);
}

/* The locale's tolower, which the preload's entry has looked up. */
static inline const Int *lower_case_argument(const Registers *call) {
   return (const Int *)word_argument(call, 3);
}

static inline void return_null(Registers *call) { return_word(call, 0); }

static inline Pointer at_offset(Pointer start, SizeT offset) {
   return pointer_plus(start, (SSizeT)offset);
}

/* The reach in whole characters. */
SPECIALISED SizeT reach_of(Pointer start, UInt unit) { return access_reach(start) / unit * unit; }

/* Checks the character at `offset`, and returns a new reach that includes it. */
SizeT reach_past(Pointer start, SizeT offset, UInt unit);

SPECIALISED Bool check_whole(Pointer start, SizeT size, UInt unit, AccessKind kind) {
   return LIKELY(access_reach(start) >= size) || access_check_range(start, size, unit, kind);
}

SPECIALISED Bool matches(Addr addr, Pattern pattern) {
   UInt found = character_at(addr, pattern.unit);
   if (pattern.set)
      return pattern.set[found];
   return found == pattern.character || (pattern.or_nul && found == 0);
}

/* The first offset from `at` on that matches, or `end`. */
SPECIALISED SizeT find_first(Addr start, SizeT at, SizeT end, Pattern pattern) {
   Vector wanted = repeated(pattern.character, pattern.unit);
   while (at < end) {
      if (!pattern.set && LIKELY(rest_of_page(start + at) >= VECTOR)) {
         Vector found = load_vector(start + at);
         UInt stops = equal_bits(found, wanted, pattern.unit);
         if (pattern.or_nul)
            stops |= nul_bits(found, pattern.unit);
         if (stops)
            return smaller(at + __builtin_ctz(stops), end);
         at += VECTOR;
      } else {
         if (matches(start + at, pattern))
            return at;
         at += pattern.unit;
      }
   }
   return end;
}

/* The first offset that matches, or `limit`. Checks every character up to and including the
   match. */
SPECIALISED SizeT scan(Pointer start, SizeT limit, Pattern pattern) {
   SizeT reach = reach_of(start, pattern.unit);
   for (SizeT at = 0;; reach = reach_past(start, at, pattern.unit)) {
      SizeT end = smaller(reach, limit);
      at = find_first(start.addr, at, end, pattern);
      if (UNLIKELY(at >= end && end != limit))
         continue;
      /* Past an illegal read, which has been reported, all is garbage. */
      SizeT seen = smaller(at + pattern.unit, end);
      if (UNLIKELY(may_have_unset(start.addr, seen)) && reach != NO_LIMIT)
         report_unset_in_scan(start.addr, seen, pattern);
      return at;
   }
}

SPECIALISED SizeT string_size(Pointer string, SizeT limit, UInt unit) {
   return scan(string, limit, (Pattern){.unit = unit});
}
