// expect: Invalid read of size 4
// says: 20 bytes inside global variable "table"
// says: 20 bytes inside local variable "cells"
// says: 20 bytes inside a block of size 64 alloc'd
// says: 4 bytes inside a spare capacity of size 8
// errors: 4
#include "test.h"

#include <valgrind/memcheck.h>

static volatile int table[16];

int main(void) {
   volatile int cells[16] = {0};
   volatile int *block = calloc(16, sizeof *block);
   VALGRIND_MAKE_MEM_NOACCESS(table + 4, 8);
   VALGRIND_MAKE_MEM_NOACCESS(hide(cells) + 16, 8);
   VALGRIND_MAKE_MEM_NOACCESS(block + 4, 8);
   use(table[3] + cells[3] + block[3] + table[6] + cells[6] + block[6]);
   use(table[5]); /* BAD */
   use(cells[5]);
   use(block[5]);
   unsigned long name = VALGRIND_CREATE_BLOCK(block + 4, 8, "spare capacity");
   use(block[5]);
   REQUIRE(VALGRIND_DISCARD(name) == 0 && VALGRIND_DISCARD(name) == 1);
   VALGRIND_DISABLE_ADDR_ERROR_REPORTING_IN_RANGE(block + 4, 8);
   use(block[5]);
   VALGRIND_ENABLE_ADDR_ERROR_REPORTING_IN_RANGE(block + 4, 8);
   VALGRIND_MAKE_MEM_DEFINED(block + 4, 8);
   return use(block[5]);
}
