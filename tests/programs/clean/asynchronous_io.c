// expect: clean
// levels: O2
/* The kernel chooses where the ring lies, and libaio reads it directly. */
#include "test.h"

#include <linux/aio_abi.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { RING_HEAD = 2, RING_TAIL = 3 };

int main(void) {
   aio_context_t context = 0;
   if (syscall(SYS_io_setup, 128, &context) != 0)
      return 0;
   const volatile unsigned *ring = (const unsigned *)context;
   char text[] = "written";
   struct iocb request = {.aio_lio_opcode = IOCB_CMD_PWRITE,
                          .aio_fildes = fileno(tmpfile()),
                          .aio_buf = (uintptr_t)text,
                          .aio_nbytes = sizeof text};
   struct iocb *requests[] = {&request};
   struct io_event event;
   REQUIRE(syscall(SYS_io_submit, context, 1, requests) == 1);
   REQUIRE(syscall(SYS_io_getevents, context, 1, 1, &event, NULL) == 1);
   REQUIRE(event.res == sizeof text);
   REQUIRE(ring[RING_HEAD] == 1 && ring[RING_TAIL] == 1);
   REQUIRE(syscall(SYS_io_destroy, context) == 0);
}
