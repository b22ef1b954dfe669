// Under the stack protector, GCC puts a temporary in a later variable's place even at -O0. A string
// shares with no class, and stays exact.
// expect: Invalid write of size 1
// says: 0 bytes after local variable "name" of size 20
// errors: 1
// levels: O0
// cflags: -fstack-protector-strong
#include "test.h"

template <int SIZE> class Buffer {
   char bytes[SIZE];

 public:
   NOINLINE Buffer() { memset(bytes, 0, opaque(SIZE)); }
   NOINLINE ~Buffer() { keep(bytes); }
};

static NOINLINE void temporary_then_variable() {
   Buffer<64>(); // NOLINT(bugprone-unused-raii)
   Buffer<24> named;
}

int main() {
   temporary_then_variable();
   char name[20];
   name[opaque(20)] = 0; /* BAD */
   keep(name);
}
