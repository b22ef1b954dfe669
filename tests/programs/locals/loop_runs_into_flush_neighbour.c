// An instruction that has been inside its own array gets no benefit of the doubt.
// expect: Invalid write of size 8
// says: 0 bytes after local variable "middle" of size 32
#include "test.h"

int main(void) {
   long low[4], middle[4], high[4];
   keep(low);
   keep(middle);
   keep(high);
   for (long index = 0; index <= opaque(4); index++)
      middle[index] = index; /* BAD */
   keep(low);
   keep(middle);
   keep(high);
}
