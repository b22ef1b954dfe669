/* What the tests of hot code share. Each says in its header that traces were made. */
#pragma once

#include "test.h"

enum { ROUNDS = 1000000, LAST = ROUNDS - 1 };

/* The empty asm keeps the load here, and the call where it is. */
TEST_HELPER long get(const long *from) {
   __asm__ volatile("" : "+r"(from));
   return *from;
}

TEST_HELPER long *same(long *pointer) {
   __asm__("" : "+r"(pointer));
   return pointer;
}
