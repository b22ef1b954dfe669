// expect: clean
// levels: O2
// cflags: -D_GNU_SOURCE
/* The core has no event for either of these writes. */
#include "test.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

int main(void) {
   char *first = malloc(8);
   char *second = malloc(8);
   int file = fileno(tmpfile());
   REQUIRE(ftruncate(file, 4096) == 0);
   char *volatile *view = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
   *view = first;
   REQUIRE(pwrite(file, &second, sizeof second, 0) == sizeof second);
   **view = 1;

   char *volatile slot = first;
   struct iovec from = {&second, sizeof second};
   struct iovec to = {(void *)&slot, sizeof slot};
   if (process_vm_writev(getpid(), &from, 1, &to, 1, 0) > 0)
      REQUIRE(slot == second);
   *slot = 2;
   keep(slot);
   free(first);
   free(second);
}
