// expect: clean
// levels: O0
// needs: container-method gcc O0
#include "test.h"

#include <string>

// The library moves the tail first, and then reads the source from its new place, beyond the size.
int main() {
   std::string text = "0123456789";
   text.reserve(100);
   text.replace(0, 1, text.data() + 4, 6);
   puts(text.c_str());
}
