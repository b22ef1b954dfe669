/* Runs short of what its argument names, and then shows that it is still checked. */
#include "checked.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { PAGE = 4096, MEGABYTE = 1 << 20 };

static void nothing(void) {}

static void limit_address_space(void) {
   struct rlimit limit = {1024UL * MEGABYTE, 2048UL * MEGABYTE};
   REQUIRE(setrlimit(RLIMIT_AS, &limit) == 0 && getrlimit(RLIMIT_AS, &limit) == 0);
   REQUIRE(limit.rlim_cur == 1024UL * MEGABYTE && limit.rlim_max == 2048UL * MEGABYTE);
}

static void memory(void) {
   static void *blocks[64];
   int count = 0;
   limit_address_space();
   errno = 0;
   while (count < 64 && (blocks[count] = malloc(100UL * MEGABYTE)))
      count++;
   REQUIRE(count > 0 && count <= 10 && errno == ENOMEM);
   REQUIRE(!hide(calloc(100, MEGABYTE)) && !hide(realloc(hide(blocks[0]), 200UL * MEGABYTE)));
   for (int index = 0; index < count; index++)
      free(blocks[index]);
   REQUIRE((blocks[0] = malloc(100UL * MEGABYTE)) != NULL);
}

static void limit_then_exec(void) {
   limit_address_space();
   execl("/bin/sh", "sh", "-c", "ulimit -v", NULL);
}

/* MCL_CURRENT takes the same path, but would fill the machine's memory if that path broke. */
static void locked_memory(void) {
   unsigned char is_resident = 1;
   REQUIRE(mlockall(MCL_FUTURE) == 0);
   void *page = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   REQUIRE(page != MAP_FAILED && mincore(page, PAGE, &is_resident) == 0 && !is_resident);
   REQUIRE(munlockall() == 0);
}

/* Many times more lives than an entry has, or than its 16 bits can count. */
static void generations(void) {
   char *first = hide(calloc(1, 8));
   free(hide(first));
   for (int round = 1; round <= 70000; round++) {
      char *block = hide(calloc(1, 8));
      REQUIRE(block == first);
      use(*block);
      if (round % 4096 <= 1)
         use(*(volatile char *)first);
      free(block);
   }
}

static char *reserve(size_t pages) {
   char *start = mmap(NULL, pages * PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   REQUIRE(start != MAP_FAILED);
   return start;
}

/* The kernel splits a mapping for this advice, and Valgrind's table of segments does not. */
static void kernel_mappings(void) {
   enum { PAGES = 1 << 18 };
   char *start = reserve(PAGES);
   long page = 0;
   while (page < PAGES && madvise(start + page * PAGE, PAGE, MADV_RANDOM) == 0)
      page += 2;
   REQUIRE(page < PAGES);
   for (int round = 0; round < 20; round++) {
      char *block = hide(malloc(20UL * MEGABYTE + round));
      if (block)
         block[round] = 1;
      free(block);
   }
}

static void core_segments(void) {
   enum { PAGES = 1 << 16 };
   show_checking();
   char *start = reserve(PAGES);
   for (long page = 0; page < PAGES; page += 2)
      mprotect(start + page * PAGE, PAGE, PROT_NONE);
}

/* Each path through the calls is a new stack for the core to keep. */
static NOINLINE void allocate_from_many_stacks(int depth) { /* NOLINT(misc-no-recursion) */
   free(hide(malloc(8)));
   if (depth) {
      allocate_from_many_stacks(depth - 1);
      allocate_from_many_stacks(depth - 1);
   }
}

static void core_memory(void) {
   show_checking();
   REQUIRE(setrlimit(RLIMIT_AS, &(struct rlimit){0, 0}) == 0);
   allocate_from_many_stacks(20);
}

/* More than either limit on mappings would allow, if each block had one. */
static void large_blocks(void) {
   static void *blocks[70000];
   for (int index = 0; index < 70000; index++)
      REQUIRE((blocks[index] = malloc(40000)) != NULL);
   for (int index = 0; index < 70000; index += 2)
      free(blocks[index]);
}

static void closes_streams(void) {
   for (int descriptor = 0; descriptor < 3; descriptor++)
      close(descriptor);
   REQUIRE(open("own-file", O_WRONLY | O_CREAT, 0600) == 0 && dup(0) == 1 && dup(0) == 2);
}

static void no_file_size(void) { REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0}) == 0); }

/* Its reader must wait until the file "full" appears. */
static void fills_standard_error(void) {
   REQUIRE(fcntl(2, F_SETFL, O_NONBLOCK) == 0);
   while (write(2, "\n", 1) == 1)
      continue;
   close(creat("full", 0600));
}

static void whole_heap(void) {
   enum { COUNT = 300 };
   static char *blocks[COUNT];
   uintptr_t low = UINTPTR_MAX;
   uintptr_t high = 0;
   for (int index = 0; index < COUNT; index++) {
      uintptr_t place = unmarked((uintptr_t)(blocks[index] = malloc(7UL * index + 1)));
      low = place < low ? place : low;
      high = place > high ? place : high;
      if (index % 2)
         free(blocks[index]);
   }
   memset((char *)low - PAGE, 'A', high - low + 2UL * PAGE);
   for (int index = 0; index < COUNT; index += 2)
      free(blocks[index]);
   for (int index = 0; index < COUNT; index++) {
      blocks[index] = hide(calloc(1, 7UL * index + 1));
      REQUIRE(blocks[index][0] == 0 && blocks[index][7UL * index] == 0);
      memset(blocks[index], 'B', 7UL * index + 1);
   }
}

static void crash(void) { *(volatile int *)opaque(8) = 1; }

int main(int argc, char **argv) {
   static const struct {
      const char *name;
      void (*run)(void);
   } shortages[] = {
      {"nothing", nothing},
      {"memory", memory},
      {"limit-then-exec", limit_then_exec},
      {"locked-memory", locked_memory},
      {"generations", generations},
      {"kernel-mappings", kernel_mappings},
      {"core-segments", core_segments},
      {"core-memory", core_memory},
      {"large-blocks", large_blocks},
      {"closes-streams", closes_streams},
      {"no-file-size", no_file_size},
      {"fills-standard-error", fills_standard_error},
      {"whole-heap", whole_heap},
      {"crash", crash},
   };
   for (size_t index = 0; argc == 2 && index < sizeof shortages / sizeof *shortages; index++) {
      if (strcmp(argv[1], shortages[index].name) == 0) {
         shortages[index].run();
         show_checking();
         return 0;
      }
   }
   return 2;
}
