// expect: Syscall param read(buf) points to unaddressable byte(s)
// levels: O0
// flags: --sub-objects=yes
// says: 0 bytes after member "body" of size 8 in Packet
// says: inside global variable "packet"
#include "test.h"

typedef struct {
   int kind;
   char body[8];
   int sum;
} Packet;

static Packet packet;

int main(void) { use(read(0, packet.body, opaque(12))); /* BAD */ }
