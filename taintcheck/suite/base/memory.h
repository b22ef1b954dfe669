/* Allocation that cannot fail, and the way out when the suite itself cannot go on. */
#pragma once

#include <stddef.h>

/* The status for a fault of the suite's own, or in its options. */
enum { STATUS_OF_TROUBLE = 2 };

/* Prints "taintcheck: " and the message, and exits. */
_Noreturn void fail(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* Returns the result of an allocation, or fails if it is NULL. */
void *must(void *allocated) __attribute__((returns_nonnull));
void *zeroed(size_t size) __attribute__((returns_nonnull));

/* Frees the variable's string at the end of its block. */
#define OWNED __attribute__((cleanup(free_string)))
void free_string(char **variable);

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
