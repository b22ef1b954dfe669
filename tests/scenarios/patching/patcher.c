/* Usage: patcher ROUTE WHEN DISCARDS. Patches the functions of site.c, and prints what they return.
   WHEN is `first` (before they have run), `midway` (they have run, but not the no-op), `last`, or
   `spinning` (another thread is in the loop). */
#define _GNU_SOURCE
#include "test.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <valgrind/valgrind.h>

enum { PAGE = 4096, SITE = 32, JUMP = 5 };

long by_register(long number);
long by_flags(long number);
long spin(long number, volatile int *has_started);

static unsigned char *page;
static unsigned char patched[PAGE];

static void put_jump(const void *function, unsigned char distance) {
   const unsigned char jump[JUMP] = {0xE9, distance};
   memcpy(patched + ((const unsigned char *)function - page) + SITE, jump, JUMP);
}

static void protect(int rights) { REQUIRE(mprotect(page, PAGE, rights) == 0); }

static void by_mprotect(void) {
   protect(PROT_READ | PROT_WRITE | PROT_EXEC);
   memcpy(page, patched, PAGE);
   protect(PROT_READ | PROT_EXEC);
}

static void by_mprotect_without_exec(void) {
   protect(PROT_READ | PROT_WRITE);
   memcpy(page, patched, PAGE);
   protect(PROT_READ | PROT_EXEC);
}

static void write_at(const char *path, off_t offset) {
   int file = open(path, O_RDWR | O_CREAT, 0600);
   REQUIRE(pwrite(file, patched, PAGE, offset) == PAGE);
   close(file);
}

static void by_proc_mem(void) { write_at("/proc/self/mem", (off_t)page); }

/* The library must lie in its file as it does in memory. */
static void by_writing_the_file(void) {
   Dl_info library;
   REQUIRE(dladdr(page, &library));
   write_at(library.dli_fname, page - (unsigned char *)library.dli_fbase);
}

static void by_mapping(void) {
   write_at("page", 0);
   REQUIRE(mmap(page, PAGE, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_FIXED, open("page", O_RDONLY),
                0) == page);
}

static void by_remapping(void) {
   void *copy = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   memcpy(copy, patched, PAGE);
   REQUIRE(mprotect(copy, PAGE, PROT_READ | PROT_EXEC) == 0);
   REQUIRE(mremap(copy, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, page) == page);
}

/* Standard input is the library, open for writing since before it was loaded. */
static void by_mapping_the_file(void) {
   Dl_info library;
   REQUIRE(dladdr(page, &library));
   memcpy(mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, STDIN_FILENO,
               page - (unsigned char *)library.dli_fbase),
          patched, PAGE);
}

/* A parent writes to its child, which makes no system call for it and goes on in its place. */
static void by_another_process(void) {
   int ready[2], status = 0;
   char path[64], byte = 0;
   REQUIRE(pipe(ready) == 0);
   fflush(stdout);
   pid_t child = fork();
   if (!child) {
      REQUIRE(read(ready[0], &byte, 1) == 1);
      return;
   }
   snprintf(path, sizeof path, "/proc/%d/mem", child);
   write_at(path, (off_t)page);
   REQUIRE(write(ready[1], &byte, 1) == 1);
   REQUIRE(wait(&status) == child);
   _exit(status != 0);
}

static void by_nothing(void) {}

static void patch(const char *route, int discards) {
   static const struct {
      const char *name;
      void (*write)(void);
   } routes[] = {{"mprotect", by_mprotect},
                 {"mprotect-rw", by_mprotect_without_exec},
                 {"mem", by_proc_mem},
                 {"file", by_writing_the_file},
                 {"mmap", by_mapping},
                 {"mremap", by_remapping},

                 {"file-mapping", by_mapping_the_file},
                 {"outside", by_another_process},
                 {"none", by_nothing}};
   page = (unsigned char *)hide(by_register);
   memcpy(patched, page, PAGE);
   put_jump(by_register, 5);
   put_jump(by_flags, 5);
   put_jump(spin, 7);
   for (size_t index = 0; index < sizeof routes / sizeof *routes; index++)
      if (strcmp(route, routes[index].name) == 0)
         routes[index].write();
   for (size_t offset = SITE; discards && offset < 3 * 64UL; offset += 64)
      VALGRIND_DISCARD_TRANSLATIONS(page + offset, JUMP);
}

static volatile int has_started;

static void *run_spin(void *unused) {
   printf("%ld\n", spin(42, &has_started));
   return unused;
}

int main(int count, char **words) {
   REQUIRE(count == 4);
   const char *when = words[2];
   int is_spinning = strcmp(when, "spinning") == 0;
   pthread_t thread = 0;
   if (strcmp(when, "midway") == 0)
      REQUIRE(by_register(0) == 7);
   if (strcmp(when, "last") == 0)
      REQUIRE(by_register(41) == 7 && by_flags(2) == 7);
   if (is_spinning)
      REQUIRE(pthread_create(&thread, NULL, run_spin, NULL) == 0);
   while (is_spinning && !has_started)
      usleep(1000);
   patch(words[1], strcmp(words[3], "yes") == 0);
   if (is_spinning)
      pthread_join(thread, NULL);
   printf("%ld %ld\n", by_register(42), by_flags(9));
   return 0;
}
