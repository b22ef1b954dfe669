// expect: Invalid read of size 1
// says: 36 bytes after global variable "area" of size 64
#include "test.h"

#include <signal.h>

static char area[64];

static void on_signal(int number, siginfo_t *info, void *context) {
   (void)number, (void)context;
   use(((char *)info->si_value.sival_ptr)[opaque(100)]); /* BAD */
}

int main(void) {
   sigaction(SIGUSR1, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO}, NULL);
   keep(area);
   ((char *)hide(area))[0] = 1;
   sigqueue(getpid(), SIGUSR1, (union sigval){.sival_ptr = area});
   return use(area[0]) + usleep(1000);
}
