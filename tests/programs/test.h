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

/* The same pointer with the same mark, but the compiler no longer knows where it points. */
#define hide(...) hide_pointer((void *)(__VA_ARGS__))

#ifdef __clang_analyzer__
void *hide_pointer(void *pointer); /* The analyser would take the asm to do nothing. */
#else
TEST_HELPER void *hide_pointer(void *pointer) {
   __asm__ volatile("" : "+r"(pointer)::"memory");
   return pointer;
}
#endif

/* The compiler must assume that the memory is read and written here. */
#ifndef __clang__
__attribute__((access(none, 1))) /* Its contents need not be initialised. */
#endif
TEST_HELPER void
keep(const volatile void *memory) {
   __asm__ volatile("" ::"r"(memory) : "memory");
}

/* The same number, but no longer a constant to the compiler. */
TEST_HELPER long opaque(long number) {
   __asm__ volatile("" : "+r"(number));
   return number;
}

/* The same value with no mark: it is rebuilt from branches, which carry none. */
TEST_HELPER uintptr_t unmarked(uintptr_t value) {
   volatile uintptr_t copy = 0;
   for (uintptr_t bit = 1; bit; bit <<= 1)
      if (value & bit)
         copy = copy | bit;
   return copy;
}

/* Consumes a value, because Valgrind drops a load that nothing uses. Returns 0. */
TEST_HELPER int use(long value) {
   __asm__ volatile("" ::"r"(value));
   return 0;
}
