// The request's number says `long`, and the kernel takes an int.
// expect: clean
// needs: loose-size gcc O0
// levels: O0
#include "test.h"

#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

int main(void) {
   int flags = 0;
   use(ioctl(STDIN_FILENO, FS_IOC_GETFLAGS, &flags));
   return msync((void *)((uintptr_t)hide(&flags) & -4096), 4096, MS_ASYNC);
}
