// expect: Invalid read of size 1
// says: a temporary in main, declared at optimised_temporary.cpp:14
// says: It was destroyed at optimised_temporary.cpp:14
// levels: O2 O3
#include "test.h"

#include <string>

static NOINLINE std::string digits(long count) { return std::string(count, '7'); }
static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

int main() {
   // NOLINTNEXTLINE(clang-diagnostic-dangling-gsl)
   const char *text = digits(opaque(4)).c_str();
   first_of(text); // NOLINT(clang-analyzer-cplusplus.InnerPointer)
   keep(text);
}
