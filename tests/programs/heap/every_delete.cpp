// expect: Invalid read of size 1
// cflags: -fsized-deallocation
// errors: 12
// never: Mismatched|Invalid free
#include "test.h"

#include <new>

static NOINLINE void read_stale(void *block) {
   use(*static_cast<volatile char *>(block)); /* BAD */
   keep(block);
}

#define DELETE_THEN_READ(allocation, delete_operator, ...)                                         \
   do {                                                                                            \
      void *block = allocation;                                                                    \
      delete_operator(hide(block), ##__VA_ARGS__);                                                 \
      read_stale(block);                                                                           \
   } while (0)

int main() {
   const std::align_val_t wide{64};
   const size_t size = 24;
   DELETE_THEN_READ(operator new(size), operator delete);
   DELETE_THEN_READ(operator new(size), operator delete, size);
   DELETE_THEN_READ(operator new(size), operator delete, std::nothrow);
   DELETE_THEN_READ(operator new(size, wide), operator delete, wide);
   DELETE_THEN_READ(operator new(size, wide), operator delete, size, wide);
   DELETE_THEN_READ(operator new(size, wide), operator delete, wide, std::nothrow);
   DELETE_THEN_READ(operator new[](size), operator delete[]);
   DELETE_THEN_READ(operator new[](size), operator delete[], size);
   DELETE_THEN_READ(operator new[](size), operator delete[], std::nothrow);
   DELETE_THEN_READ(operator new[](size, wide), operator delete[], wide);
   DELETE_THEN_READ(operator new[](size, wide), operator delete[], size, wide);
   DELETE_THEN_READ(operator new[](size, wide), operator delete[], wide, std::nothrow);
}
