// expect: Invalid write of size 1
// errors: 5
#include "route.h"

#include <emmintrin.h>

static NOINLINE __m128i through_register(__m128i lanes) {
   __asm__ volatile("" : "+x"(lanes));
   return lanes;
}

static NOINLINE void *lane(__m128i lanes, long index) {
   void *pointers[2];
   _mm_storeu_si128(hide(pointers), lanes);
   return ((void **)hide(pointers))[index];
}

int main(void) {
   __m128i low = through_register(_mm_cvtsi64_si128((long)stale_pointer()));
   __m128i zero = through_register(_mm_setzero_si128());
   write_through((void *)_mm_cvtsi128_si64(low)); /* BAD */
   write_through(lane(_mm_unpacklo_epi64(zero, low), opaque(1)));
   write_through(lane(_mm_add_epi64(low, through_register(_mm_set1_epi64x(8))), opaque(0)));
   write_through(lane(_mm_shuffle_epi32(low, 0x4e), opaque(1)));
   write_through(lane(_mm_sub_epi64(low, zero), opaque(0)));
   return use(0);
}
