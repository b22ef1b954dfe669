// expect: Invalid read of size 1
// says: a temporary in spell
// levels: O1 O2
// compilers: gcc
// The temporary is the lowest thing in the frame, so its address is a plain copy of RSP.
#include "test.h"

#include <string>

static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

NOINLINE int spell(long number) {
   // NOLINTNEXTLINE(clang-diagnostic-dangling-gsl)
   const char *text = std::to_string(number).c_str();
   return first_of(text) + 1; // NOLINT(clang-analyzer-cplusplus.InnerPointer)
}

int main() { return use(spell(opaque(7))); }
