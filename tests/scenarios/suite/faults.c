/* Does what each argument names, in turn. The tests find lines by their comments. */
#include "test.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void overrun(void) {
   int *row = calloc(4, sizeof *row);
   use(row[opaque(4)]); // overrun
   free(row);
}

static void overrun_deeper(void) {
   overrun();
   use(0);
}

static void underrun(void) {
   int *row = calloc(4, sizeof *row);
   use(row[opaque(-1)]); // underrun
   free(row);
}

static void stale(void) {
   int *row = calloc(4, sizeof *row), *kept = hide(row); // allocation
   free(row);                                            // release
   use(kept[0]);                                         // stale
   kept[1] = 1;
   free(kept);
}

static void neighbour(void) {
   char *first = calloc(1, 400), *second = calloc(1, 400);
   /* A distance that has been a floating-point number says nothing of the second block. */
   volatile double distance = (double)(second - first);
   first[(long)distance + 8] = 1; // neighbour
   free(first);
   free(second);
}

static void garbage(void) {
   struct {
      long *pointer;
   } *holder = malloc(sizeof *holder), *kept = hide(holder);
   memset(holder, 'x', sizeof *holder);
   free(holder);
   long *pointer = kept->pointer; // garbage
   use(*pointer);
}

static void *checked_alloc(size_t size) {
   return hide(calloc(1, size)); // leak
}

static void leak(void) { use(checked_alloc(24) != NULL); }
static void other_leak(void) { use(checked_alloc(40) != NULL); }

static void crash(void) { raise(SIGSEGV); }
static void fail(void) { exit(3); }

static void hang(void) {
   fclose(fopen("hanging", "w"));
   for (;;)
      pause();
}

/* The child goes on with the arguments, and the parent waits for it. */
static void split(void) {
   if (fork() > 0)
      exit(wait(NULL) < 0);
}

static void detach(void) {
   if (fork() > 0)
      _exit(0);
   setsid();
   usleep(300000);
}

static void confine(void) {
   for (int descriptor = 0; descriptor < 1024; descriptor++)
      close(descriptor);
   setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0});
   if (getuid() == 0 && (chroot(".") != 0 || setuid(12345) != 0))
      abort();
}

/* Sets a seccomp filter that allows every call. */
static void filter(void) {
   struct sock_filter allow = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
   prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
   prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){1, &allow});
}

static void restart(void) { execl("./faults", "faults", "fail", NULL); }

static void sound(void) { free(hide(malloc(1))); }

int main(int count, char **words) {
#define ROW(name)                                                                                  \
   { #name, name }
   static const struct {
      const char *name;
      void (*run)(void);
   } steps[] = {ROW(overrun), ROW(overrun_deeper), ROW(underrun),   ROW(stale),   ROW(neighbour),
                ROW(garbage), ROW(leak),           ROW(other_leak), ROW(crash),   ROW(fail),
                ROW(hang),    ROW(split),          ROW(detach),     ROW(confine), ROW(filter),
                ROW(restart), ROW(sound)};
   for (int index = 1; index < count; index++)
      for (size_t step = 0; step < sizeof steps / sizeof *steps; step++)
         if (strcmp(words[index], steps[step].name) == 0)
            steps[step].run();
}
