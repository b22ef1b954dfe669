// expect: Invalid read
#include "test.h"

static const char *const colours[] = {"red", "green", "blue"};

static NOINLINE const char *colour(long index) { return colours[index]; /* BAD */ }

int main(void) {
   keep(colour(opaque(0)));
   keep(colour(opaque(3)));
}
