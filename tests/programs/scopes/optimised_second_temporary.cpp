// expect: Invalid read of size 1
// says: a temporary in greet
// levels: O2 O1
// compilers: gcc
// Two temporaries take turns in one slot, next to a named string.
#include "test.h"

#include <string>

static NOINLINE std::string stem(const std::string &word) { return word.substr(0, 3); }
static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

NOINLINE int greet() {
   std::string word = stem("walking");
   // NOLINTNEXTLINE(clang-diagnostic-dangling-gsl)
   const char *text = (word + "!").c_str();
   return first_of(text) + 1; // NOLINT(clang-analyzer-cplusplus.InnerPointer)
}

int main() { return use(greet()); }
