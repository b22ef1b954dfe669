// expect: Invalid read of size 1
// says: a temporary in main, declared at view_of_temporary.cpp:13
// says: It was destroyed at view_of_temporary.cpp:13
// levels: O0
#include "test.h"

#include <string>

static NOINLINE std::string label() { return "north"; }

int main() {
   // NOLINTNEXTLINE(bugprone-dangling-handle,clang-diagnostic-dangling-gsl)
   std::string_view view = label();
   return use(view[1]); /* BAD */
}
