/* Ends the suite with a message when memory, or anything else that it needs, is missing. */
#include "suite/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void fail(const char *pattern, ...) {
   va_list arguments;
   va_start(arguments, pattern);
   fputs("taintcheck: ", stderr);
   vfprintf(stderr, pattern, arguments);
   fputs("\n", stderr);
   va_end(arguments);
   exit(STATUS_OF_TROUBLE);
}

void *must(void *allocated) {
   if (!allocated)
      fail("out of memory");
   return allocated;
}

void *zeroed(size_t size) { return must(calloc(1, size)); }

void free_string(char **variable) { free(*variable); }
