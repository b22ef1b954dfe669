// expect: Invalid free()
// levels: O0
// errors: 3
// says: 0 bytes inside local variable "name" of size 24 in main
// says: Syscall param read\(buf\)(.*\n)+?.* 0 bytes after local variable "name"
// says: Syscall param writev(.*\n)+.* 0 bytes after local variable "name"
#include "test.h"

#include <fcntl.h>
#include <sys/uio.h>

int main(void) {
   char spare[64] = "";
   char name[24] = "";
   int zero = open("/dev/zero", O_RDWR);
   free(hide(name)); /* BAD */
   use(read(zero, hide(name), opaque(25)));
   use(writev(zero, (struct iovec[]){{spare, sizeof spare}, {name, opaque(25)}}, 2));
}
