// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

#include <emmintrin.h>

int main(void) {
   int *lanes = unset_block(sizeof(__m128i));
   lanes[0] = lanes[1] = lanes[3] = 7;
   __m128i *vector = hide(lanes);
   *vector = _mm_shuffle_epi32(_mm_add_epi32(*vector, _mm_set1_epi32(1)), _MM_SHUFFLE(0, 1, 2, 3));
   lanes = hide(vector);
   branch_on(lanes[0] + lanes[2] + lanes[3]);
   branch_on(lanes[1]); /* BAD */
   free(lanes);
}
