/* A fast 64-bit hash. It is not cryptographic. */
#pragma once

#include "pub_tool_basics.h"

static inline ULong mix_in(ULong hash, ULong word) {
   unsigned __int128 product =
      (unsigned __int128)(hash ^ word ^ 0xA0761D6478BD642FULL) * 0x9E3779B97F4A7C15ULL;
   return ((ULong)product ^ (ULong)(product >> 64)) + hash;
}

static inline ULong hash_bytes(ULong hash, const void *bytes, SizeT size) {
   typedef ULong __attribute__((aligned(1), may_alias)) LooseWord;
   const UChar *next = bytes, *end = next + size;
   ULong other = size;
   for (; end - next >= 16; next += 16) {
      hash = mix_in(hash, *(const LooseWord *)next);
      other = mix_in(other, *(const LooseWord *)(next + 8));
   }
   ULong rest[2] = {0, 0};
   if (size >= 8) {
      /* The words may overlap each other, and what has been hashed. */
      rest[0] = *(const LooseWord *)(end - (size < 16 ? size : 16));
      rest[1] = *(const LooseWord *)(end - 8);
   } else {
      for (UInt index = 0; index < size; index++)
         rest[0] |= (ULong)next[index] << index * 8;
   }
   return mix_in(mix_in(mix_in(hash, rest[0]), rest[1]), other);
}
