// expect: clean
// levels: O0
#include "test.h"

#include <valgrind/valgrind.h>

/* The header has it from Valgrind 3.27 on, but a program may run under an older one. */
#ifndef VALGRIND_REPLACES_MALLOC
#define VALGRIND_REPLACES_MALLOC VALGRIND_DO_CLIENT_REQUEST_EXPR(0, 0x1003, 0, 0, 0, 0, 0)
#endif

int main(void) { REQUIRE(VALGRIND_REPLACES_MALLOC == (RUNNING_ON_VALGRIND != 0)); }
