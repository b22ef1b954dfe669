// expect: clean
// levels: O2
// defaults: debian
// GCC works out the temporary's address early, and keeps it in the place of the reference `kept`.
// By then `name` has used the same slot.
#include "test.h"

#include <string>

static long total;

NOINLINE void look(const char *text) { total += (long)strlen(text); }

NOINLINE char *fill(char *to, int size) {
   memset(to, 'x', size);
   to[size - 1] = 0;
   return to;
}

NOINLINE std::string label(int size) { return std::string(size, 'x'); }

NOINLINE void work(const char *other, int way) {
   {
      char name[33];
      fill(name, 33);
      for (int i = 0; i < way % 4; i++)
         look((std::string("ab") + other).c_str());
   }
   const std::string &kept = label(9);
   look(kept.c_str());
}

int main() {
   for (int way = 0; way < opaque(4); way++)
      work(static_cast<char *>(hide("other")), way);
   printf("%ld\n", total);
}
