// The canary is no room for a temporary.
// expect: Invalid write of size 1
// says: 0 bytes after local variable "name" of size 33
// cflags: -fstack-protector-strong
#include "test.h"

static NOINLINE void terminate(char *text, long length) { text[length] = 0; /* BAD */ }

int main(void) {
   char name[33] = "";
   terminate(name, opaque(33));
   keep(name);
}
