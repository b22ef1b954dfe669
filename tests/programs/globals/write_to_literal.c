// expect: Invalid write of size 1
// says: That memory is read-only
// status: 139
#include "test.h"

int main(void) { *(volatile char *)hide("fixed") = 'X'; /* BAD */ }
