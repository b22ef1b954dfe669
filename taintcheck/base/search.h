/* A binary search that says where a key would go, which the look-ups of the core and of libc do
   not. The helper program uses it too, so it includes nothing of Valgrind's. */
#pragma once

#include <stddef.h>

/* How many of the first `count` items meet `condition`, an expression in the variable `index`. The
   items must be sorted so that all of those come first. */
#define COUNT_LEADING(index, count, condition)                                                     \
   ({                                                                                              \
      size_t leading_ = 0;                                                                         \
      for (size_t limit_ = (count); leading_ < limit_;) {                                          \
         size_t(index) = leading_ + (limit_ - leading_) / 2;                                       \
         if (condition)                                                                            \
            leading_ = (index) + 1;                                                                \
         else                                                                                      \
            limit_ = (index);                                                                      \
      }                                                                                            \
      leading_;                                                                                    \
   })
