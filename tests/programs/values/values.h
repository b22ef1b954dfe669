/* What the tests of uninitialised values share. */
#pragma once

#include "test.h"

static volatile int branches_taken;

/* The store keeps the compiler from computing the result without a branch. */
TEST_HELPER void branch_on(long value) {
   if (value)
      branches_taken = 1;
}

/* A block that nothing has written, though the compiler cannot know that. */
TEST_HELPER void *unset_block(size_t size) { return hide(malloc(size)); }
