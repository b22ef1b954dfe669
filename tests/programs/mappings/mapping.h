/* Short ways to map memory, for the tests in this folder. */
#pragma once

#include "test.h"

#include <fcntl.h>
#include <sys/mman.h>

#define PAGE 4096L

TEST_HELPER char *map_with(void *place, long size, int more_flags) {
   char *start =
      mmap(place, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | more_flags, -1, 0);
   REQUIRE(start != MAP_FAILED);
   return start;
}

TEST_HELPER char *map(long size) { return map_with(NULL, size, 0); }

TEST_HELPER int file_of_size(const char *name, long size) {
   int file = memfd_create(name, 0);
   REQUIRE(file >= 0 && ftruncate(file, size) == 0);
   return file;
}

TEST_HELPER char *map_file(void *place, long size, int file, int more_flags) {
   char *start = mmap(place, size, PROT_READ | PROT_WRITE, MAP_SHARED | more_flags, file, 0);
   REQUIRE(start != MAP_FAILED);
   return start;
}

/* The distance between two pointers, as a number with no mark. */
TEST_HELPER long distance(const char *from, const char *to) {
   return (long)unmarked((uintptr_t)to - (uintptr_t)from);
}
