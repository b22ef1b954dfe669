/* strcmp, memcmp and the other comparisons. Nothing after the first difference is checked, even for
   memcmp: programs often compare a short string with a longer prefix. For narrow characters the
   result is their difference, as in glibc. */
#include "services/strings/functions.h"
#include "services/strings/short_reads.h"

typedef enum { MEMORY, STRINGS, STRINGS_IN_ANY_CASE } Operands;

static SizeT find_difference_in_any_case(const UChar *a, const UChar *b, SizeT at, SizeT end,
                                         const Int *lower) {
   for (;;) {
      at = find_difference((Addr)a, (Addr)b, at, end, NARROW, True);
      for (; at < end && a[at] != b[at]; at++)
         if (lower[a[at]] != lower[b[at]])
            return at;
      if (at == end || a[at] == 0)
         return at;
   }
}

SPECIALISED Int order(Addr a, Addr b, UInt unit, const Int *lower) {
   Int left = (Int)character_at(a, unit), right = (Int)character_at(b, unit);
   if (unit == WIDE)
      return (left > right) - (left < right);
   return lower ? lower[left] - lower[right] : left - right;
}

SPECIALISED Int compare(const Registers *call, SizeT limit, UInt unit, Operands operands) {
   Pointer a = argument(call, 0), b = argument(call, 1);
   const Int *lower = operands == STRINGS_IN_ANY_CASE ? lower_case_argument(call) : NULL;
   SizeT a_reach = reach_of(a, unit), b_reach = reach_of(b, unit);
   for (SizeT at = 0;;) {
      SizeT end = smaller(smaller(a_reach, b_reach), limit);
      if (operands == STRINGS_IN_ANY_CASE)
         at = find_difference_in_any_case((UChar *)a.addr, (UChar *)b.addr, at, end, lower);
      else
         at = find_difference(a.addr, b.addr, at, end, unit, operands == STRINGS);
      SizeT seen = smaller(at + unit, end);
      if (LIKELY(at < end || end == limit) &&
          UNLIKELY(may_have_unset(a.addr, seen) || may_have_unset(b.addr, seen)) &&
          a_reach != NO_LIMIT && b_reach != NO_LIMIT)
         report_unset_in_comparison(a.addr, b.addr, seen, unit);
      if (at < end)
         return order(a.addr + at, b.addr + at, unit, lower);
      if (LIKELY(end == limit))
         return 0;
      if (a_reach == at)
         a_reach = reach_past(a, at, unit);
      if (b_reach == at)
         b_reach = reach_past(b, at, unit);
   }
}

SPECIALISED void whole(Registers *call, UInt unit, Operands operands) {
   return_word(call, (UInt)compare(call, NO_LIMIT, unit, operands));
}

SPECIALISED void counted(Registers *call, UInt unit, Operands operands) {
   return_word(call, (UInt)compare(call, size_argument(call, 2, unit), unit, operands));
}

GENERAL void any_strcmp(Registers *call) { whole(call, NARROW, STRINGS); }
GENERAL void any_strncmp(Registers *call) { counted(call, NARROW, STRINGS); }
GENERAL void any_memcmp(Registers *call) { counted(call, NARROW, MEMORY); }

SPECIALISED void short_or(Service general, Registers *call, SizeT limit, Operands operands) {
   Pointer a = argument(call, 0), b = argument(call, 1);
   UInt last = 0;
   if (LIKELY(compare_short(a, b, limit, operands == STRINGS, &last)))
      return_word(call, (UInt)order(a.addr + last, b.addr + last, NARROW, NULL));
   else
      general(call);
}

void serve_strcmp(Registers *call) { short_or(any_strcmp, call, NO_LIMIT, STRINGS); }
void serve_wcscmp(Registers *call) { whole(call, WIDE, STRINGS); }
void serve_strncmp(Registers *call) {
   short_or(any_strncmp, call, word_argument(call, 2), STRINGS);
}
void serve_wcsncmp(Registers *call) { counted(call, WIDE, STRINGS); }
void serve_memcmp(Registers *call) { short_or(any_memcmp, call, word_argument(call, 2), MEMORY); }
void serve_wmemcmp(Registers *call) { counted(call, WIDE, MEMORY); }
void serve___memcmpeq(Registers *call) { serve_memcmp(call); }
void serve_strcasecmp(Registers *call) { whole(call, NARROW, STRINGS_IN_ANY_CASE); }
void serve_strncasecmp(Registers *call) { counted(call, NARROW, STRINGS_IN_ANY_CASE); }
void serve_strcasecmp_l(Registers *call) { serve_strcasecmp(call); }
void serve_strncasecmp_l(Registers *call) { serve_strncasecmp(call); }
