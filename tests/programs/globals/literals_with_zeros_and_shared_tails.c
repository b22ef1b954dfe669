// expect: clean
// needs: longer-literal gcc O0
#include "test.h"

#include <wchar.h>

static const char *const lists[] = {"one\0two\0", "tail", "the tail"};
static const int table[] = {1, 2, 3};

static NOINLINE void add_up(const void *start, long from, long to) {
   for (long index = from; index < to; index++)
      use(((const char *)start)[index]);
}

int main(void) {
   add_up("a\0b\0\0c", 0, 7);
   add_up(lists[opaque(0)], 0, 9);
   add_up(lists[opaque(2)], 0, 9);
   add_up(&"north"[2], -2, 4);
   add_up(L"wide text", 0, sizeof L"wide text");
   add_up(L"text", 0, sizeof L"text");
   add_up((const char *)((uintptr_t)table - 2), 2, 2 + sizeof table);
}
