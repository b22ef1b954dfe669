// expect: Use of uninitialised value of size 8
// status: 139
#include "test.h"

int main(void) {
   char **names = hide(malloc(4000)), *copy[4];
   memcpy(hide(copy), names + 400, opaque(sizeof copy));
   return use((long)strlen(copy[2])); /* BAD */
}
