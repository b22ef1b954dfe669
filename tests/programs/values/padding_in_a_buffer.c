// expect: Syscall param write(buf) points to uninitialised byte(s)
// says: Bytes 1 to 7 of the 16 are not set
// says: padding after record.kind
// errors: 1
// levels: O0
#include "values.h"

#include <fcntl.h>

int main(void) {
   struct {
      char kind;
      long value;
   } record;
   record.kind = 1;
   record.value = 2;
   int file = open("/dev/null", O_WRONLY);
   use(write(file, &record, 1));
   use(write(file, &record, sizeof record)); /* BAD */
}
