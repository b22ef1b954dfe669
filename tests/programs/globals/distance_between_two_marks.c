// Both ends are in one array, but come from different instructions. The length must have no mark.
// expect: Invalid write of size 1
// says: 0 bytes after global variable "target" of size 16
#include "test.h"

char before[32], text[32] = "sixteen letters.", target[16], after[32];

static NOINLINE long length_up_to(const char *end) { return end - (char *)hide(text); }

int main(void) {
   volatile char *out = hide(target);
   out[0] = 1;
   out[length_up_to(strchr(hide(text), '.') + 1)] = 0; /* BAD */
}
