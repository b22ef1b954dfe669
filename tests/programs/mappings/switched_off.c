// expect: clean
// flags: --check-mappings=no
#include "mapping.h"

int main(void) {
   char *old = map(PAGE);
   munmap(old, PAGE);
   char *next = map(PAGE);
   return distance(old, next) == 0 ? use(old[opaque(0)]) : 0;
}
