/* strstr, strcasestr and memmem. They check the whole needle, and the haystack up to the end of the
   first match. Like glibc's, they take linear time even where nearly every place nearly matches. */
#include "services/strings/functions.h"
#include "services/strings/operand.h"

#define NOT_FOUND NO_LIMIT
/* How many bytes of the haystack are searched first. The window then doubles, to keep the total
   time linear. */
#define FIRST_WINDOW 64
#define HASH_BASE 0x9E3779B97F4A7C15UL
/* Partial matches may cost this many compared bytes for each byte passed. After that, the search
   changes to a rolling hash. */
#define WASTE_PER_BYTE 16

typedef struct {
   const UChar *bytes;
   SizeT size;
   /* The locale's tolower, or NULL where case matters. */
   const Int *lower;
} Needle;

SPECIALISED ULong folded(const Needle *needle, UChar byte) {
   return needle->lower ? (ULong)needle->lower[byte] : byte;
}

static SizeT matching_bytes(const Needle *needle, const UChar *text) {
   if (!needle->lower)
      return find_difference((Addr)needle->bytes, (Addr)text, 0, needle->size, NARROW, False);
   SizeT at = 0;
   while (at < needle->size && folded(needle, needle->bytes[at]) == folded(needle, text[at]))
      at++;
   return at;
}

/* Each of these returns the first place from `at` to `last` where the needle starts. */

static SizeT find_by_rolling_hash(const Needle *needle, const UChar *text, SizeT at, SizeT last) {
   ULong wanted = 0, hash = 0, leaving_weight = 1;
   for (SizeT i = 0; i < needle->size; i++) {
      wanted = wanted * HASH_BASE + folded(needle, needle->bytes[i]);
      hash = hash * HASH_BASE + folded(needle, text[at + i]);
      leaving_weight *= HASH_BASE;
   }
   for (;; at++) {
      if (hash == wanted && matching_bytes(needle, text + at) == needle->size)
         return at;
      if (at == last)
         return NOT_FOUND;
      hash = hash * HASH_BASE + folded(needle, text[at + needle->size]) -
             leaving_weight * folded(needle, text[at]);
   }
}

/* Only the needle's first and last bytes are compared. */
static SizeT find_candidate(const Needle *needle, const UChar *text, SizeT at, SizeT last) {
   SizeT tail = needle->size - 1;
   ULong opening = folded(needle, needle->bytes[0]), closing = folded(needle, needle->bytes[tail]);
   for (; !needle->lower && at + VECTOR - 1 <= last; at += VECTOR) {
      UInt both =
         equal_bits(load_vector((Addr)text + at), repeated(opening, NARROW), NARROW) &
         equal_bits(load_vector((Addr)text + at + tail), repeated(closing, NARROW), NARROW);
      if (both)
         return at + __builtin_ctz(both);
   }
   for (; at <= last; at++)
      if (folded(needle, text[at]) == opening && folded(needle, text[at + tail]) == closing)
         return at;
   return NOT_FOUND;
}

static SizeT find_needle(const Needle *needle, const UChar *text, SizeT at, SizeT last) {
   for (SizeT wasted = 0; (at = find_candidate(needle, text, at, last)) != NOT_FOUND; at++) {
      SizeT matching = matching_bytes(needle, text + at);
      if (matching == needle->size)
         return at;
      wasted += matching;
      if (wasted > WASTE_PER_BYTE * (at + needle->size))
         return find_by_rolling_hash(needle, text, at, last);
   }
   return NOT_FOUND;
}

/* `size` bytes of the haystack have decided the result. */
static void check_are_set(Addr haystack, SizeT size, SizeT reach, const Needle *needle) {
   if (checks_values() && reach != NO_LIMIT && !report_any_unset((Addr)needle->bytes, needle->size))
      report_any_unset(haystack, size);
}

static SizeT search(Pointer haystack, SizeT limit, Bool is_string, const Needle *needle) {
   if (needle->size == 0)
      return 0;
   SizeT reach = access_reach(haystack);
   for (SizeT seen = 0; seen < limit;) {
      if (seen == reach)
         reach = reach_past(haystack, seen, NARROW);
      SizeT end = smaller(smaller(reach, limit), 2 * seen + FIRST_WINDOW);
      if (is_string) {
         SizeT nul = find_first(haystack.addr, seen, end, (Pattern){.unit = NARROW});
         if (nul < end)
            limit = end = nul;
      }
      if (end >= needle->size) {
         SizeT first = seen < needle->size ? 0 : seen - needle->size + 1;
         SizeT found = find_needle(needle, (const UChar *)haystack.addr, first, end - needle->size);
         if (found != NOT_FOUND) {
            check_are_set(haystack.addr, found + needle->size, reach, needle);
            return found;
         }
      }
      seen = end;
   }
   check_are_set(haystack.addr, limit + is_string, reach, needle);
   return NOT_FOUND;
}

static void return_found(Registers *call, SizeT offset) {
   if (offset != NOT_FOUND)
      return_pointer(call, at_offset(argument(call, 0), offset));
   else
      return_null(call);
}

static void search_string(Registers *call, const Int *lower) {
   Pointer wanted = argument(call, 1);
   Needle needle = {(const UChar *)wanted.addr, string_size(wanted, NO_LIMIT, NARROW), lower};
   return_found(call, search(argument(call, 0), NO_LIMIT, True, &needle));
}

void serve_strstr(Registers *call) { search_string(call, NULL); }
void serve_strcasestr(Registers *call) { search_string(call, lower_case_argument(call)); }

void serve_memmem(Registers *call) {
   Pointer wanted = argument(call, 2);
   Needle needle = {(const UChar *)wanted.addr, size_argument(call, 3, NARROW), NULL};
   SizeT limit = size_argument(call, 1, NARROW);
   if (needle.size > limit) {
      return_null(call);
      return;
   }
   check_whole(wanted, needle.size, NARROW, ACCESS_READ);
   return_found(call, search(argument(call, 0), limit, False, &needle));
}
