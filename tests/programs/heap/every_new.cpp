// expect: Invalid write of size 1
// errors: 8
// says: after a block of size 11 alloc'd
// says: after a block of size 12 alloc'd
// says: after a block of size 13 alloc'd
// says: after a block of size 14 alloc'd
// says: after a block of size 15 alloc'd
// says: after a block of size 16 alloc'd
// says: after a block of size 17 alloc'd
// says: after a block of size 18 alloc'd
#include "test.h"

#include <new>

static NOINLINE void *overrun(void *block, long size) {
   static_cast<volatile char *>(block)[size] = 1; /* BAD */
   return block;
}

int main() {
   const std::align_val_t wide{128};
   operator delete(overrun(operator new(11), opaque(11)));
   operator delete[](overrun(operator new[](12), opaque(12)));
   operator delete(overrun(operator new(13, std::nothrow), opaque(13)));
   operator delete[](overrun(operator new[](14, std::nothrow), opaque(14)));
   operator delete(overrun(operator new(15, wide), opaque(15)), wide);
   operator delete[](overrun(operator new[](16, wide), opaque(16)), wide);
   operator delete(overrun(operator new(17, wide, std::nothrow), opaque(17)), wide);
   operator delete[](overrun(operator new[](18, wide, std::nothrow), opaque(18)), wide);
}
