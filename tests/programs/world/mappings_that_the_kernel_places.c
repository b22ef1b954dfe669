// expect: clean
// levels: O0
// The kernel refuses Valgrind's address for these, and would choose one that has no shadow.
#include "test.h"

#include <linux/io_uring.h>
#include <sys/mman.h>
#include <sys/syscall.h>

static void *map_part(int ring, size_t size, off_t part) {
   void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, ring, part);
   REQUIRE(start != MAP_FAILED);
   return start;
}

static void pass_a_pointer_through_a_ring(void) {
   struct io_uring_params layout = {0};
   int ring = (int)syscall(SYS_io_uring_setup, 1, &layout);
   if (ring < 0)
      return;
   char *queues = map_part(ring, 4096, IORING_OFF_SQ_RING);
   struct io_uring_sqe *request = map_part(ring, sizeof *request, IORING_OFF_SQES);
   char *text = strdup("through the ring");
   *request = (struct io_uring_sqe){.opcode = IORING_OP_NOP, .user_data = (uintptr_t)text};
   ++*(unsigned *)(queues + layout.sq_off.tail);
   REQUIRE(syscall(SYS_io_uring_enter, ring, 1, 1, IORING_ENTER_GETEVENTS, NULL, 0) == 1);
   puts((char *)((struct io_uring_cqe *)(queues + layout.cq_off.cqes))->user_data);
   free(text);
}

static void use_up_the_low_addresses(void) {
   for (size_t size = 1UL << 29; size >= 4096; size /= 2)
      for (uintptr_t place = 1UL << 30; place < 1UL << 31; place += 1UL << 24)
         while (mmap((void *)place, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1,
                     0) != MAP_FAILED)
            continue;
}

int main(void) {
   int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB | MAP_NORESERVE;
   void *huge = mmap(NULL, 3 << 20, PROT_READ, flags, -1, 0);
   printf("%d\n", huge != MAP_FAILED && munmap(huge, 4 << 20) == 0);
   pass_a_pointer_through_a_ring();
   use_up_the_low_addresses();
   pass_a_pointer_through_a_ring();
}
