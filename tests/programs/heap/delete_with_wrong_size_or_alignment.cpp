// expect: Mismatched new/delete size value: 4
// says: 0 bytes inside a block of size 8 alloc'd
// says: Mismatched new/delete alignment alloc value: 64 dealloc value: default-aligned
// says: Mismatched new\[\]/delete\[\] alignment alloc value: 64 dealloc value: 32
// cflags: -fsized-deallocation
// errors: 3
#include "test.h"

#include <new>

int main() {
   const auto wide = std::align_val_t(64);
   operator delete(hide(operator new(8)), 4); /* BAD */
   operator delete(hide(operator new(8, wide)));
   operator delete[](hide(operator new[](8, wide)), 8, std::align_val_t(32));
   operator delete(hide(operator new(8, wide)), 8, wide);
   operator delete[](hide(operator new[](0)), size_t{0});
}
