// expect: clean
// levels: O0
// needs: stream-buffer gcc O0
#include "test.h"

#include <sstream>

// The C++ library has ready-made code only for char and wchar_t.
int main() {
   std::basic_stringbuf<char16_t> buffer;
   for (int count = 0; count < 1000; count++)
      buffer.sputc(u'x');
   printf("%zu\n", buffer.str().size());
}
