// expect: Invalid read of size 1
// says: a temporary in announce
// levels: O2
// GCC knows that `initials` leaves RDI alone, so DWARF still finds the temporary there.
#include "test.h"

#include <string>

static NOINLINE std::string initials(const char *name) { return {name, 3}; }

NOINLINE int announce() {
   // NOLINTNEXTLINE(clang-diagnostic-dangling-gsl)
   const char *text = initials("walker").c_str();
   return puts(text) + 1; /* BAD */ // NOLINT(clang-analyzer-cplusplus.InnerPointer)
}

int main() { return use(announce()); }
