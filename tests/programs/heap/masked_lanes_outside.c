// expect: Invalid write of size 4
// cflags: -mavx2
// cpu: avx2
// errors: 3
// says: 0 bytes after a block of size 20 alloc'd
// says: Invalid read of size 4
// says: 0 bytes after a block of size 20 alloc'd
// says: Invalid read of size 4
// says: 8 bytes after a block of size 20 alloc'd
#include "test.h"

#include <immintrin.h>

static __m256i vector(const int *lanes) { return _mm256_loadu_si256(hide(lanes)); }

int main(void) {
   int *five = hide(calloc(5, sizeof(int)));
   const int first_five[8] = {-1, -1, -1, -1, -1}, first_six[8] = {-1, -1, -1, -1, -1, -1};
   const int indices[8] = {0, 1, 2, 3, 4, 0, 7, 0};
   __m256i lanes = _mm256_maskload_epi32(five, vector(first_five));
   _mm256_maskstore_epi32(five, vector(first_five), lanes);

   _mm256_maskstore_epi32(five, vector(first_six), lanes); /* BAD */
   lanes = _mm256_maskload_epi32(hide(five), vector(first_six));
   keep(&lanes);
   lanes = _mm256_i32gather_epi32(five, vector(indices), 4);
   keep(&lanes);
   free(five);
}
