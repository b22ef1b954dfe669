/* Starts the program in its later arguments, by the route that its first names. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *no_environment[] = {NULL};

static void *exec_from_thread(void *words) {
   execv(*(char **)words, words);
   return NULL;
}

int main(int count, char **words) {
   if (count < 3)
      return 9;
   const char *route = words[1];
   char **command = words + 2;
   pid_t child = 0;
   pthread_t thread;
   if (strcmp(route, "spawn") == 0) {
      posix_spawn(&child, *command, NULL, NULL, command, no_environment);
   } else if (strcmp(route, "descriptor") == 0) {
      fexecve(open(*command, O_RDONLY), command, environ);
   } else if (strcmp(route, "thread") == 0) {
      pthread_create(&thread, NULL, exec_from_thread, command);
      pthread_join(thread, NULL);
   } else if (strcmp(route, "renamed") == 0) {
      execv(*command, command + 1);
   } else if (strcmp(route, "itself") == 0) {
      execv("/proc/self/exe", command);
   } else if (strcmp(route, "fork") == 0 && (child = fork()) == 0) {
      execv(*command, command);
   }
   int status = 0;
   return child > 0 && waitpid(child, &status, 0) == child ? WEXITSTATUS(status) : 9;
}
