/* Spells the name of a standard container as its user would. */
#pragma once

/* Turns "vector<int, std::allocator<int> >" into "std::vector<int>". The caller frees the result.
 */
char *short_class_name(const char *name);
