/* Helpers for narrow and wide characters, one at a time or in SSE vectors. Sizes and offsets are
   always in bytes. A vector load may run past the last byte needed, but never into another page. */
#pragma once

#include "pub_tool_basics.h"

#include <emmintrin.h>

/* For code that is generic in its character size or pattern, and fast only when inlined with
   constants for those. */
#define SPECIALISED static inline __attribute__((always_inline))
/* For the general way of a service that has a shorter one. */
#define GENERAL static __attribute__((noinline))

enum { NARROW = 1, WIDE = 4 };
#define VECTOR 16UL
#define PAGE 4096UL

typedef __m128i Vector;
typedef UInt UnalignedUInt __attribute__((aligned(1), may_alias));

static inline SizeT smaller(SizeT a, SizeT b) { return a < b ? a : b; }
static inline SizeT rest_of_page(Addr addr) { return PAGE - addr % PAGE; }

static inline Vector load_vector(Addr addr) { return _mm_loadu_si128((const Vector *)addr); }
static inline void store_vector(Addr addr, Vector value) {
   _mm_storeu_si128((Vector *)addr, value);
}

SPECIALISED UInt character_at(Addr addr, UInt unit) {
   return unit == WIDE ? *(const UnalignedUInt *)addr : *(const UChar *)addr;
}

SPECIALISED Vector repeated(UInt character, UInt unit) {
   return unit == WIDE ? _mm_set1_epi32((Int)character) : _mm_set1_epi8((HChar)character);
}

/* One bit for each byte of the characters that are equal. */
SPECIALISED UInt equal_bits(Vector a, Vector b, UInt unit) {
   return _mm_movemask_epi8(unit == WIDE ? _mm_cmpeq_epi32(a, b) : _mm_cmpeq_epi8(a, b));
}

SPECIALISED UInt nul_bits(Vector characters, UInt unit) {
   return equal_bits(characters, _mm_setzero_si128(), unit);
}

/* The first offset from `at` on where the characters differ or, with `strings`, are both NUL.
   Returns `end` if there is none. */
SPECIALISED SizeT find_difference(Addr a, Addr b, SizeT at, SizeT end, UInt unit, Bool strings) {
   while (at < end) {
      if (LIKELY(rest_of_page(a + at) >= VECTOR && rest_of_page(b + at) >= VECTOR)) {
         Vector left = load_vector(a + at);
         UInt stops = equal_bits(left, load_vector(b + at), unit) ^ 0xFFFF;
         if (strings)
            stops |= nul_bits(left, unit);
         if (stops)
            return smaller(at + __builtin_ctz(stops), end);
         at += VECTOR;
      } else {
         UInt left = character_at(a + at, unit);
         if (left != character_at(b + at, unit) || (strings && left == 0))
            return at;
         at += unit;
      }
   }
   return end;
}
