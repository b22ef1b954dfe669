// expect: Invalid read of size 1
// says: local variable "word"
// levels: O1 O2 O3
// The compiler knows that the string is short, and passes the address of its buffer.
#include "test.h"

#include <string>

static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

int main() {
   const char *text = nullptr;
   {
      std::string word(opaque(1) ? "yes" : "no");
      text = word.c_str();
      keep(text);
   }
   return use(first_of(text)); // NOLINT(clang-analyzer-cplusplus.InnerPointer)
}
