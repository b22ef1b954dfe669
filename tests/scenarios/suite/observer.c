/* Prints what a test can see of how it was started. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

static void print_lines(const char *path, const char *start) {
   FILE *file = fopen(path, "r");
   for (char line[200]; file && fgets(line, sizeof line, file);)
      if (strncmp(line, start, strlen(start)) == 0)
         puts(line);
   if (file)
      fclose(file);
}

int main(int count, char **words) {
   for (int index = 0; index < count; index++)
      printf("[%s]\n", words[index]);
   for (char **setting = environ; *setting; setting++)
      if (!strstr(*setting, "vgpreload_"))
         puts(*setting);
   for (int descriptor = 0; descriptor < 100; descriptor++)
      if (fcntl(descriptor, F_GETFD) >= 0)
         printf("descriptor %d\n", descriptor);
   sigset_t blocked;
   sigprocmask(SIG_BLOCK, NULL, &blocked);
   for (int number = 1; number < 32; number++) {
      struct sigaction action = {0};
      sigaction(number, NULL, &action);
      printf("%d%d ", sigismember(&blocked, number), action.sa_handler == SIG_IGN);
   }
   print_lines("/proc/self/status", "Name:");
   print_lines("/proc/self/status", "TracerPid:");
   print_lines("/proc/self/cmdline", "");
   print_lines("/dev/stdin", "");
   fputs("to standard error\n", stderr);
   return 42;
}
