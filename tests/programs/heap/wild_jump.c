// expect: Jump to the invalid address stated on the next line
// says: at 0x1234:
// says: Process terminating with default action of signal 11
// status: 139
#include "test.h"

int main(void) { return use(((long (*)(void))opaque(0x1234))()); }
