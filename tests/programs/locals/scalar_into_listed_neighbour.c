// expect: Invalid write of size 1
// says: after local variable "end" of size 1
// levels: O2
#include "test.h"

static NOINLINE int parse(const char *line) {
   double value = 0;
   char end = 0;
   use(sscanf(line, hide("%lf%[;]"), &value, &end)); /* BAD */
   return use((long)value + end);
}

int main(void) { return parse("2.5;"); }
