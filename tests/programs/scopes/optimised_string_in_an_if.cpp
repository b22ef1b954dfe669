// expect: Invalid read of size 1
// says: local variable "word" of size 32 in announce
// levels: O1 O2
// compilers: clang
// The destructor's two ways out meet the way round the block.
#include "test.h"

#include <string>

static NOINLINE std::string initials(const char *name) { return {name, 3}; }
static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

NOINLINE int announce(long is_named) {
   const char *text = "nobody";
   if (is_named) {
      std::string word = initials("walker");
      text = word.c_str();
   }
   return first_of(text) + 1; // NOLINT(clang-analyzer-cplusplus.InnerPointer)
}

int main() { return use(announce(opaque(1))); }
