/* Correct, unless an argument names a fault. It has functions with the same code as operators. */
#include "test.h"

#include <new>

struct alignas(64) Wide {
   char bytes[64];
};

#ifdef WITH_WRAPPERS
NOINLINE void drop(void *block) { free(block); }
NOINLINE void *make(size_t size) { return operator new(size); }
NOINLINE void unmake(void *block, long tag) {
   (void)tag;
   operator delete(block);
}
#endif

#ifdef WITH_OPERATORS
void *operator new(size_t size) { return malloc(size); }
void *operator new[](size_t size) { return malloc(size); }
void operator delete(void *block) noexcept { free(block); }
void operator delete[](void *block) noexcept { free(block); }
void operator delete(void *block, size_t) noexcept { free(block); }
void operator delete[](void *block, size_t) noexcept { free(block); }
#endif

template <typename Type> static void use_each_form() {
   delete (Type *)hide(new Type);
   delete[](Type *) hide(new Type[3]);
   delete (Type *)hide(new (std::nothrow) Type);
   delete[](Type *) hide(new (std::nothrow) Type[3]);
}

int main(int argc, char **argv) {
   use_each_form<int>();
   use_each_form<Wide>();
   operator delete(hide(operator new(8)));
#ifdef __cpp_sized_deallocation
   operator delete[](hide(operator new[](8)), 8);
#endif
#ifdef WITH_WRAPPERS
   drop(hide(malloc(8)));
   operator delete(hide(make(8)));
   unmake(hide(operator new(8)), opaque(1));
#endif
   const char *fault = argc > 1 ? argv[1] : "";
   if (strcmp(fault, "free") == 0)
      free(hide(new int));
   if (strcmp(fault, "delete") == 0)
      operator delete(hide(malloc(4)));
   if (strcmp(fault, "overrun") == 0)
      ((volatile char *)hide(new char[5]))[opaque(5)] = 0;
   return use(0);
}
