// expect: Source and destination overlap in strncat
#include "test.h"

int main(void) {
   char line[32] = "abcdef";
   strncat(hide(line), line + 1, opaque(2)); /* BAD */
}
