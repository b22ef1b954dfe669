// expect: Invalid read of size 1
// says: It was destroyed at view_of_spilled_temporary.cpp:15
// levels: O0
// With clean-ups pending, Clang keeps the temporary's address in a spill slot across blocks.
#include "test.h"

#include <string>

static NOINLINE std::string joined(const std::string &left) { return left + "th"; }
static NOINLINE std::string_view tail(std::string_view text) { return text.substr(1); }

int main() {
   std::string start = opaque(1) ? "nor" : "sou";
   // NOLINTNEXTLINE(bugprone-dangling-handle)
   std::string_view view = tail(joined(start + ""));
   return use(view[1]); /* BAD */
}
