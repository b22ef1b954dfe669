/* Runs a batch, so that its checker starts once: all twins in one child, then each faulty case in a
   child of its own, which no twin has taught anything. */
#include "runtime.h"

#include <emmintrin.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/wait.h>

enum { SECONDS_FOR_A_CASE = 60, THREAD_STACK = 256 << 10 };

int is_faulty;
int zeros_fd, null_fd;
char scratch[256];

void fill(char *area, size_t size) { memset(area, 'x', size); }

long choose(long faulty, long correct) { return (long)unmarked(is_faulty ? faulty : correct); }

long distance(const char *from, const char *to) {
   return (long)(unmarked((uintptr_t)to) - unmarked((uintptr_t)from));
}

char *through_arithmetic(char *pointer, long step) {
   uintptr_t bits = (uintptr_t)pointer;
   uintptr_t aligned = (uintptr_t)opaque((long)((bits + step) & ~15UL));
   uintptr_t tagged = (uintptr_t)opaque((long)(aligned | 3));
   return (char *)(tagged & ~7UL) + opaque((long)((bits + step) & 15)) - step;
}

char *through_memory(char *pointer) {
   static char **table;
   table = hide(malloc(4 * sizeof *table));
   table[3] = pointer;
   table = hide(realloc(hide(table), 40 * sizeof *table));
   return table[3];
}

char *through_unaligned_copy(char *pointer, long shift) {
   char packet[32];
   char *copy = NULL;
   memcpy(packet + shift, &pointer, opaque(sizeof pointer));
   for (size_t index = 0; index < sizeof copy; index++)
      ((volatile char *)&copy)[index] = packet[shift + index];
   return copy;
}

char *through_vector(char *pointer, long lane) {
   char *pair[2] = {NULL, NULL};
   pair[lane] = pointer - 8;
   keep(pair);
   __m128i moved = _mm_add_epi64(_mm_loadu_si128((__m128i *)pair), _mm_set1_epi64x(8));
   _mm_storeu_si128((__m128i *)pair, _mm_shuffle_epi32(moved, _MM_SHUFFLE(1, 0, 3, 2)));
   keep(pair);
   return pair[1 - lane];
}

typedef union {
   char *pointer;
   double real;
} Value;

static NOINLINE double same_real(double real) {
   __asm__ volatile("" : "+x"(real));
   return real;
}

char *through_union(char *pointer) {
   return (Value){.real = same_real((Value){.pointer = pointer}.real)}.pointer;
}

char *through_varargs(int position, ...) {
   va_list arguments;
   va_start(arguments, position);
   char *pointer = NULL;
   for (int index = 0; index <= position; index++)
      pointer = va_arg(arguments, char *);
   va_end(arguments);
   return pointer;
}

static volatile struct {
   Access *access;
   char *pointer;
   long offset;
} errand;

static void on_signal(int number, siginfo_t *info, void *context) {
   (void)context;
   if (errand.access)
      errand.access(number == SIGUSR2 ? info->si_value.sival_ptr : errand.pointer, errand.offset);
   errand.access = NULL;
}

char *across_signal(char *pointer) {
   errand.access = NULL;
   raise(SIGUSR1);
   return pointer;
}

void in_handler(Access *access, char *pointer, long offset) {
   errand.access = access, errand.pointer = pointer, errand.offset = offset;
   raise(SIGUSR1);
}

void by_signal_value(Access *access, char *pointer, long offset) {
   errand.access = access, errand.offset = offset;
   pthread_sigqueue(pthread_self(), SIGUSR2, (union sigval){.sival_ptr = pointer});
   /* Valgrind may hold the signal back until a call that can block. */
   while (errand.access)
      usleep(1);
}

static int compare(const void *one, const void *other, void *pointer) {
   (void)one, (void)other;
   errand.access(pointer, errand.offset);
   return 0;
}

void in_callback(Access *access, char *pointer, long offset) {
   int pair[2] = {0, 0};
   errand.access = access, errand.offset = offset;
   qsort_r(pair, 2, sizeof *pair, compare, pointer);
}

static void *run_thread(void *(*start)(void *), void *argument, size_t stack_size) {
   pthread_t thread;
   pthread_attr_t attributes;
   void *result = NULL;
   pthread_attr_init(&attributes);
   pthread_attr_setstacksize(&attributes, stack_size);
   REQUIRE(pthread_create(&thread, &attributes, start, argument) == 0);
   pthread_join(thread, &result);
   return result;
}

static void *access_in_thread(void *pointer) {
   errand.access(pointer, errand.offset);
   return NULL;
}

/* Its stack is too large to be an owner's, so that it does not reuse a dead thread-local. */
void in_thread(Access *access, char *pointer, long offset) {
   errand.access = access, errand.offset = offset;
   run_thread(access_in_thread, pointer, 2UL * THREAD_STACK);
}

static struct {
   Visit *visit; /* NULL once it has been made, or while it is not due */
   char *old;
   int tries_left;
} loan;

/* Live neighbours keep a freed block from merging with other free space, so that it comes back. */
static void add_neighbour(void) { keep(hide(malloc(10000))); }

void *before_neighbour(void) {
   void *block = hide(malloc(9000));
   add_neighbour();
   return block;
}

int lend(char *area) {
   Visit *visit = loan.visit;
   if (visit && (!loan.old || distance(area, loan.old) == 0 || --loan.tries_left == 0)) {
      loan.visit = NULL;
      visit(is_faulty ? loan.old : area);
   }
   if (!loan.old)
      add_neighbour();
   return !loan.old;
}

/* On the stack, the owner runs deep enough that no later call comes near its frame. */
static NOINLINE char *run_owner(Owner *owner, Home home) {
   fill(alloca(opaque(32 << 10)), 1);
   char *area = home == IN_THREAD ? run_thread(owner, NULL, THREAD_STACK) : owner(NULL);
   keep(area);
   return area;
}

void run_stale(Owner *owner, Visit *visit, Home home) {
   loan.visit = is_faulty ? NULL : visit;
   char *old = run_owner(owner, home);
   if (is_faulty)
      visit(old);
}

/* Makes areas until one has the old address. A checker that holds memory back for longer than
   this sees a plain stale pointer. */
void run_reused(Owner *owner, Visit *visit, Home home) {
   add_neighbour();
   loan.old = run_owner(owner, home);
   for (int round = 0; home == ON_HEAP && round < 40; round++)
      free(hide(malloc(100000)));
   loan.visit = visit;
   loan.tries_left = home == ON_STACK ? 20000 : 50;
   while (loan.visit)
      run_owner(owner, home);
}

static void harmless_access(char *pointer, long offset) {
   memcpy(scratch, pointer + offset, opaque(8));
   use(snprintf(pointer, opaque(8), "%s", scratch + 4));
}

/* Code that the parent has run is translated once, and not again in each child. */
static void warm_up(void) {
   char *block = hide(calloc(1, 16));
   block = through_memory(through_unaligned_copy(through_vector(across_signal(block), 0), 1));
   in_callback(harmless_access, block, choose(0, 0));
   in_handler(harmless_access, block, 0);
   by_signal_value(harmless_access, block, 0);
   in_thread(harmless_access, block, 0);
   run_thread(hide_pointer, NULL, THREAD_STACK);
}

/* A first report reads the C library's debug information, which the children then inherit. No
   case may use the same call, or its report could pass for a repeat of this one. */
static void provoke_first_report(void) {
   char *block = hide(malloc(1));
   use(pwrite(null_fd, block, opaque(2), 0));
   free(block);
}

static void run_case(int position, int has_fault) {
   alarm(SECONDS_FOR_A_CASE);
   memset(&loan, 0, sizeof loan);
   is_faulty = has_fault;
   cases[position]();
}

static int is_child(void) {
   int status = 0;
   pid_t child = fork();
   if (child == 0)
      return 1;
   REQUIRE(child > 0 && waitpid(child, &status, 0) == child);
   dprintf(2, "\n@status %d\n", status);
   return 0;
}

/* If a twin ends its child, a new child goes on with the next. */
static void run_twins(void) {
   int *next = mmap(NULL, sizeof *next, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   while (*next < case_count) {
      if (!is_child())
         continue;
      for (;;) {
         dprintf(2, "\n@twin %d\n", *next);
         run_case((*next)++, 0);
         if (*next == case_count)
            _exit(0);
         dprintf(2, "\n@status 0\n");
      }
   }
}

/* Standard input lists the positions of the cases to run. */
static void run_faulty_cases(int follows_twin) {
   static char line[1 << 16];
   char *rest = fgets(line, sizeof line, stdin);
   while (rest && *rest && *rest != '\n') {
      int position = (int)strtol(rest, &rest, 10);
      dprintf(2, "\n@faulty %d\n", position);
      if (!is_child())
         continue;
      if (follows_twin)
         run_case(position, 0);
      run_case(position, 1);
      _exit(0);
   }
}

static int has_word(char **words, const char *word) {
   return *words && (strcmp(*words, word) == 0 || has_word(words + 1, word));
}

int main(int argc, char **argv) {
   (void)argc;
   struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO};
   sigaction(SIGUSR1, &action, NULL);
   sigaction(SIGUSR2, &action, NULL);
   zeros_fd = open("/dev/zero", O_RDONLY);
   null_fd = open("/dev/null", O_WRONLY);
   memset(scratch, 'x', sizeof scratch - 1);
   warm_up();
   if (has_word(argv, "first-report"))
      provoke_first_report();

   /* This fork only has the child's side of a fork translated, once. */
   int status = 0;
   if (fork() != 0)
      _exit(wait(&status) < 0 || status != 0);
   if (has_word(argv, "twins"))
      run_twins();
   run_faulty_cases(has_word(argv, "after-twin"));
   _exit(0);
}
