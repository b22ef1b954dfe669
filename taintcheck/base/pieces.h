/* Loads and stores the low 1, 2, 4, 8 or 16 bytes of a vector. A load that is wider than needed
   would have to wait for the narrow stores that generated code has just made. */
#pragma once

#include "pub_tool_basics.h"

#include <emmintrin.h>

typedef UInt __attribute__((aligned(1), may_alias)) FourBytePiece;
typedef UShort __attribute__((aligned(1), may_alias)) TwoBytePiece;

/* The rest of the vector is zero. */
static inline __attribute__((always_inline)) __m128i load_piece(Addr addr, SizeT width) {
   if (width >= 8)
      return width == 8 ? _mm_loadl_epi64((const __m128i *)addr)
                        : _mm_loadu_si128((const __m128i *)addr);
   return _mm_cvtsi32_si128(width == 4   ? (Int) * (const FourBytePiece *)addr
                            : width == 2 ? *(const TwoBytePiece *)addr
                                         : *(const UChar *)addr);
}

static inline __attribute__((always_inline)) void store_piece(Addr addr, SizeT width,
                                                              __m128i piece) {
   if (width > 8)
      _mm_storeu_si128((__m128i *)addr, piece);
   else if (width == 8)
      _mm_storel_epi64((__m128i *)addr, piece);
   else if (width == 4)
      *(FourBytePiece *)addr = _mm_cvtsi128_si32(piece);
   else if (width == 2)
      *(TwoBytePiece *)addr = _mm_cvtsi128_si32(piece);
   else
      *(UChar *)addr = _mm_cvtsi128_si32(piece);
}
