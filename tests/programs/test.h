/* The first include of every whole-program test: hides what a test does from the optimiser. */
#pragma once

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NOINLINE __attribute__((noinline))
#define TEST_HELPER static __attribute__((noinline, unused))

/* Ends the test with status 1 unless the condition holds. */
#define REQUIRE(condition) require(!!(condition), #condition, __LINE__)

TEST_HELPER void require(int holds, const char *condition, int line) {
   if (!holds) {
      fprintf(stderr, "line %d requires %s\n", line, condition);
      exit(1);
   }
}

/* The compiler must assume that the memory is read and written here. */
TEST_HELPER void keep(const volatile void *memory) {
   __asm__ volatile("" ::"r"(memory) : "memory");
}

/* The same number, but no longer a constant to the compiler. */
TEST_HELPER long opaque(long number) {
   __asm__ volatile("" : "+r"(number));
   return number;
}

/* The same pointer with the same mark, but the compiler no longer knows where it points. */
TEST_HELPER void *hide(const volatile void *pointer) {
   void *hidden;
   __asm__ volatile("" : "=r"(hidden) : "0"(pointer) : "memory");
   return hidden;
}

/* Consumes a value, because Valgrind drops a load that nothing uses. Returns 0. */
TEST_HELPER int use(long value) {
   __asm__ volatile("" ::"r"(value));
   return 0;
}
