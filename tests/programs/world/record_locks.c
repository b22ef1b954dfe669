// expect: clean
// levels: O0
// Closing any descriptor of a file drops the process's locks on it, so the tool must open none.
#include "test.h"

#include <fcntl.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/wait.h>

enum { SIZE = 1 << 16 };

static int is_locked(int file) {
   int status = 0;
   struct flock whole = {.l_type = F_WRLCK};
   if (fork() == 0)
      _exit(fcntl(file, F_SETLK, &whole) != 0);
   wait(&status);
   return WEXITSTATUS(status);
}

static void map_while_locked(const void *contents, size_t size) {
   char name[] = "data-XXXXXX", events[256];
   int file = mkstemp(name), watcher = inotify_init1(IN_NONBLOCK);
   REQUIRE(write(file, contents, size) == (ssize_t)size);
   REQUIRE(fcntl(file, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0);
   inotify_add_watch(watcher, name, IN_OPEN | IN_CLOSE);
   keep(mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0));
   keep(mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0));
   mprotect(mmap(NULL, SIZE, PROT_READ, MAP_SHARED, file, 0), SIZE, PROT_READ | PROT_EXEC);
   REQUIRE(read(watcher, events, sizeof events) < 0);
   REQUIRE(is_locked(file));
   unlink(name);
}

int main(int argc, char **argv) {
   static char program[SIZE];
   (void)argc;
   map_while_locked("", 0);
   map_while_locked("rows", 4);
   map_while_locked(program, read(open(argv[0], O_RDONLY), program, SIZE));
}
