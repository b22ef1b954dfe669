/* How a program shows that it is still being checked. */
#pragma once

#include "test.h"

/* One report, which only marks can give: "Invalid read", through a pointer to a block of size 24.
 */
TEST_HELPER void stray_into_other_block(char *const *holder) {
   char *other = hide(calloc(1, 24));
   use((*holder)[unmarked((uintptr_t)other) - unmarked((uintptr_t)*holder)]);
   free(other);
}

TEST_HELPER void show_checking(void) {
   char *block = hide(malloc(24));
   stray_into_other_block(&block);
   free(block);
}
