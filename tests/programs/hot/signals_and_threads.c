// expect: clean
// says: [1-9][\d,]* traces made
// flags: --stats=yes --fair-sched=yes
#include "hot.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

static volatile sig_atomic_t ticks;
static volatile int is_done;

static void on_tick(int number) {
   long local = number;
   ticks += get(same(&local)) == SIGALRM;
}

static NOINLINE long twice(long value) { return get(same(&value)) + value; }

/* Neither loop ends unless the other thread and the handler get their turns. */
static void *spin(void *result) {
   for (long round = 0; !is_done; round++)
      REQUIRE(twice(round) == 2 * round);
   return result;
}

int main(void) {
   pthread_t thread = 0;
   signal(SIGALRM, on_tick);
   setitimer(ITIMER_REAL, &(struct itimerval){{0, 2000}, {0, 2000}}, NULL);
   pthread_create(&thread, NULL, spin, NULL);
   for (long round = 0; round < ROUNDS || ticks < 20; round++)
      REQUIRE(twice(round) == 2 * round);
   is_done = 1;
   pthread_join(thread, NULL);
}
