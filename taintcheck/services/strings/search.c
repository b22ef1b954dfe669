/* strlen, strchr, strspn and the other functions that measure a string or search for a
   character. */
#include "services/strings/functions.h"
#include "services/strings/short_reads.h"

SPECIALISED void length(Registers *call, SizeT limit, UInt unit) {
   return_word(call, string_size(argument(call, 0), limit, unit) / unit);
}

GENERAL void any_strlen(Registers *call) { length(call, NO_LIMIT, NARROW); }

void serve_strlen(Registers *call) {
   UInt size = 0;
   if (LIKELY(scan_short(argument(call, 0), NO_LIMIT, (Pattern){.unit = NARROW}, &size)))
      return_word(call, size);
   else
      any_strlen(call);
}

void serve_wcslen(Registers *call) { length(call, NO_LIMIT, WIDE); }
void serve_strnlen(Registers *call) { length(call, size_argument(call, 1, NARROW), NARROW); }
void serve_wcsnlen(Registers *call) { length(call, size_argument(call, 1, WIDE), WIDE); }

SPECIALISED Pattern wanted_character(const Registers *call, UInt unit) {
   return (Pattern){.unit = unit, .character = character_argument(call, 1, unit)};
}

SPECIALISED void return_if_before(Registers *call, SizeT offset, SizeT end) {
   if (offset < end)
      return_pointer(call, at_offset(argument(call, 0), offset));
   else
      return_null(call);
}

SPECIALISED void first_in_memory(Registers *call, SizeT limit, UInt unit) {
   return_if_before(call, scan(argument(call, 0), limit, wanted_character(call, unit)), limit);
}

GENERAL void any_memchr(Registers *call) {
   first_in_memory(call, size_argument(call, 2, NARROW), NARROW);
}

void serve_memchr(Registers *call) {
   Pointer start = argument(call, 0);
   Pattern pattern = wanted_character(call, NARROW);
   UInt last = 0;
   if (UNLIKELY(!scan_short(start, word_argument(call, 2), pattern, &last)))
      any_memchr(call);
   else if (matches(start.addr + last, pattern))
      return_pointer(call, at_offset(start, last));
   else
      return_null(call);
}

void serve_wmemchr(Registers *call) { first_in_memory(call, size_argument(call, 2, WIDE), WIDE); }
void serve_rawmemchr(Registers *call) { first_in_memory(call, NO_LIMIT, NARROW); }

SPECIALISED Pattern character_or_nul(const Registers *call, UInt unit) {
   Pattern pattern = wanted_character(call, unit);
   pattern.or_nul = True;
   return pattern;
}

/* What a search of a string returns if it ends at the NUL. */
typedef enum { OR_NULL, OR_END } Miss;

SPECIALISED void return_stop(Registers *call, SizeT offset, UInt unit, Miss miss) {
   Pointer found = at_offset(argument(call, 0), offset);
   if (miss == OR_END || matches(found.addr, wanted_character(call, unit)))
      return_pointer(call, found);
   else
      return_null(call);
}

SPECIALISED void first_in_string(Registers *call, UInt unit, Miss miss) {
   return_stop(call, scan(argument(call, 0), NO_LIMIT, character_or_nul(call, unit)), unit, miss);
}

GENERAL void any_strchr(Registers *call) { first_in_string(call, NARROW, OR_NULL); }
GENERAL void any_strchrnul(Registers *call) { first_in_string(call, NARROW, OR_END); }

SPECIALISED void first_in_short_string_or(Service general, Registers *call, Miss miss) {
   UInt found = 0;
   if (LIKELY(scan_short(argument(call, 0), NO_LIMIT, character_or_nul(call, NARROW), &found)))
      return_stop(call, found, NARROW, miss);
   else
      general(call);
}

void serve_strchr(Registers *call) { first_in_short_string_or(any_strchr, call, OR_NULL); }
void serve_wcschr(Registers *call) { first_in_string(call, WIDE, OR_NULL); }
void serve_strchrnul(Registers *call) { first_in_short_string_or(any_strchrnul, call, OR_END); }
void serve_wcschrnul(Registers *call) { first_in_string(call, WIDE, OR_END); }

/* The last offset below `size` that has the pattern's character, or `size`. */
SPECIALISED SizeT find_last(Addr start, SizeT size, Pattern pattern) {
   Vector wanted = repeated(pattern.character, pattern.unit);
   SizeT end = size;
   for (; end >= VECTOR; end -= VECTOR) {
      UInt stops = equal_bits(load_vector(start + end - VECTOR), wanted, pattern.unit);
      if (stops) /* A vector's bits are the low 16 of 32. */
         return end - (__builtin_clz(stops) - VECTOR) - pattern.unit;
   }
   for (; end > 0; end -= pattern.unit)
      if (matches(start + end - pattern.unit, pattern))
         return end - pattern.unit;
   return size;
}

SPECIALISED void last_in_string(Registers *call, UInt unit) {
   Pointer string = argument(call, 0);
   SizeT size = string_size(string, NO_LIMIT, unit) + unit;
   return_if_before(call, find_last(string.addr, size, wanted_character(call, unit)), size);
}

void serve_strrchr(Registers *call) { last_in_string(call, NARROW); }
void serve_wcsrchr(Registers *call) { last_in_string(call, WIDE); }

/* memrchr reads its last byte first, so that byte is checked before the search, which may fault. */
void serve_memrchr(Registers *call) {
   Pointer start = argument(call, 0);
   SizeT size = size_argument(call, 2, NARROW);
   Bool in_doubt = access_reach(start) < size &&
                   access_check_range(at_offset(start, size - 1), 1, NARROW, ACCESS_READ);
   SizeT found = find_last(start.addr, size, wanted_character(call, NARROW));
   SizeT first_seen = found < size ? found : 0;
   if (in_doubt)
      check_whole(at_offset(start, first_seen), size - first_seen, NARROW, ACCESS_READ);
   if (UNLIKELY(may_have_unset(start.addr + first_seen, size - first_seen)))
      report_unset_in_scan(start.addr + first_seen, size - first_seen,
                           wanted_character(call, NARROW));
   return_if_before(call, found, size);
}

/* The length of the prefix whose bytes are all in the second argument or, without `of_members`, all
   not in it. */
SPECIALISED SizeT span(const Registers *call, Bool of_members) {
   Bool stops[256];
#pragma GCC unroll 16
   for (SizeT at = 0; at < sizeof stops; at += VECTOR)
      store_vector((Addr)&stops[at], repeated(of_members, NARROW));

   Pointer members = argument(call, 1);
   SizeT count = string_size(members, NO_LIMIT, NARROW);
   for (SizeT at = 0; at < count; at++)
      stops[character_at(members.addr + at, NARROW)] = !of_members;
   stops[0] = True;
   return scan(argument(call, 0), NO_LIMIT, (Pattern){.unit = NARROW, .set = stops});
}

void serve_strspn(Registers *call) { return_word(call, span(call, True)); }
void serve_strcspn(Registers *call) { return_word(call, span(call, False)); }

void serve_strpbrk(Registers *call) {
   Pointer found = at_offset(argument(call, 0), span(call, False));
   if (character_at(found.addr, NARROW) != 0)
      return_pointer(call, found);
   else
      return_null(call);
}
