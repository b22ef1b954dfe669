/* The programs that perf/scale measures: scale MODE SIZE. */
#include "kernel.h"

#include <pthread.h>

typedef struct Node {
   struct Node *next;
   long payload[2];
} Node;

static Node *list;
static void *volatile escaped;
static pthread_barrier_t all_started;

static void build_list(long count) {
   for (long i = 0; i < count; i++) {
      Node *node = allocate(sizeof *node);
      *node = (Node){list, {i, i}};
      list = node;
   }
   escaped = list;
}

static void hold_live_blocks(long count) {
   build_list(count);
   while (list) {
      Node *next = list->next;
      free(list);
      list = next;
   }
}

static void churn(long count) {
   void *slots[256] = {0};
   for (long i = 0; i < count; i++) {
      free(slots[i % 256]);
      escaped = slots[i % 256] = allocate(8 + i % 100);
   }
   for (int i = 0; i < 256; i++)
      free(slots[i]);
}

static __attribute__((noinline)) void fill(volatile long *pair, long value) { pair[value & 1] = 1; }

static __attribute__((noinline)) void call_with_local(long value) {
   long pair[2];
   fill(pair, value);
}

static void call(long count) {
   for (long i = 0; i < count; i++)
      call_with_local(i);
}

static void *work(void *unused) {
   pthread_barrier_wait(&all_started);
   churn(2000);
   call(20000);
   return unused;
}

static void run_threads(long count) {
   pthread_t *threads = allocate(count * sizeof *threads);
   pthread_barrier_init(&all_started, NULL, count);
   for (long i = 0; i < count; i++)
      if (pthread_create(&threads[i], NULL, work, NULL) != 0)
         abort();
   for (long i = 0; i < count; i++)
      pthread_join(threads[i], NULL);
   free(threads);
}

static void leave_untouched(long bytes) {
   escaped = allocate(bytes + 1);
   free(escaped);
}

static void write_numbers(long bytes) {
   long *words = escaped = allocate(bytes);
   for (long i = 0; i < bytes / 8; i++)
      words[i] = i;
}

static void write_links(long bytes) {
   void **words = escaped = allocate(bytes);
   for (long i = 0; i < bytes / 8; i++)
      words[i] = &words[i / 2];
}

static const struct {
   const char *name;
   void (*run)(long size);
} modes[] = {{"live", hold_live_blocks}, {"churn", churn},      {"calls", call},
             {"threads", run_threads},   {"list", build_list},  {"untouched", leave_untouched},
             {"numbers", write_numbers}, {"links", write_links}};

int main(int argc, char **argv) {
   for (size_t i = 0; argc == 3 && i < sizeof modes / sizeof *modes; i++) {
      if (strcmp(argv[1], modes[i].name) == 0) {
         modes[i].run(strtol(argv[2], NULL, 10));
         return 0;
      }
   }
   fputs("usage: scale MODE SIZE\n", stderr);
   return 2;
}
