/* Loads each library named, with a thread running, and fails if it notices another process. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FINE, NOT_LOADED = 10, GOT_SIGNAL, HAS_CHILD, DESCRIPTORS_CHANGED };

static unsigned long open_descriptors(void) {
   unsigned long set = 0;
   for (int descriptor = 0; descriptor < 64; descriptor++)
      if (fcntl(descriptor, F_GETFD) >= 0)
         set |= 1UL << descriptor;
   return set;
}

static _Atomic int is_done, saw_child;

static void *watch_for_children(void *unused) {
   while (!is_done) {
      if (waitpid(-1, NULL, WNOHANG) != -1)
         saw_child = 1;
      usleep(200);
   }
   return unused;
}

int main(int count, char **words) {
   sigset_t signals;
   sigemptyset(&signals);
   sigaddset(&signals, SIGCHLD);
   sigprocmask(SIG_BLOCK, &signals, NULL);
   for (int descriptor = 0; descriptor < 3; descriptor++)
      close(descriptor);
   unsigned long before = open_descriptors();

   pthread_t watcher;
   pthread_create(&watcher, NULL, watch_for_children, NULL);
   int status = FINE;
   for (int i = 1; i < count; i++)
      if (!dlopen(words[i], RTLD_NOW))
         status = NOT_LOADED;
   is_done = 1;
   pthread_join(watcher, NULL);

   sigpending(&signals);
   if (sigismember(&signals, SIGCHLD))
      return GOT_SIGNAL;
   if (saw_child || waitpid(-1, NULL, WNOHANG | __WALL) != -1 || errno != ECHILD)
      return HAS_CHILD;
   return open_descriptors() == before ? status : DESCRIPTORS_CHANGED;
}
