// expect: Invalid read of size 1
// says: : strlen\b
// status: 139
#include "test.h"

int main(void) { return use((long)strlen(hide(NULL))); /* BAD */ }
