// expect: Invalid write of size 1
// cflags: -mavx2
// cpu: avx2
// errors: 6
#include "route.h"

#include <immintrin.h>

static NOINLINE __m256i through_register(__m256i lanes) {
   __asm__ volatile("" : "+x"(lanes));
   return lanes;
}

static NOINLINE void *lane(__m256i lanes, long index) {
   void *pointers[4];
   _mm256_storeu_si256(hide(pointers), lanes);
   return ((void **)hide(pointers))[index];
}

int main(void) {
   long long from[4] = {0, 0, (long long)stale_pointer(), 0}, to[4] = {0};
   __m256i third_only = through_register(_mm256_setr_epi64x(0, 0, -1, 0));
   __m256i indices = through_register(_mm256_setr_epi64x(0, 2, 0, 0));

   __m256i lanes = through_register(_mm256_loadu_si256(hide(from)));
   write_through(lane(lanes, opaque(2))); /* BAD */
   write_through(lane(_mm256_maskload_epi64(hide(from), third_only), opaque(2)));
   _mm256_maskstore_epi64(hide(to), third_only, lanes);
   write_through(((void **)hide(to))[2]);
   write_through(lane(_mm256_i64gather_epi64((long long *)hide(from), indices, 8), opaque(1)));
   write_through(lane(_mm256_permute4x64_epi64(lanes, 0x80), opaque(3)));
   write_through(lane(_mm256_set1_epi64x(((long long *)hide(from))[2]), opaque(3)));
   return use(0);
}
