/* Builds the heap that its argument names. Every node has 32 bytes, so totals are easy to read. */
#include "test.h"

#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <valgrind/memcheck.h>

#define PAGE 4096UL

typedef struct Node {
   struct Node *next, *other;
   long payload[2];
} Node;

static void *volatile roots[4];
static sem_t ready;

static void *allocate(size_t size) { return hide(calloc(1, size)); }

static NOINLINE Node *list_of(long length) {
   Node *head = NULL;
   for (long index = 0; index < length; index++) {
      Node *node = allocate(sizeof *node);
      node->next = head;
      head = node;
   }
   return head;
}

static NOINLINE void lists(void) {
   roots[0] = list_of(3);
   keep(list_of(5));
}

static NOINLINE void long_lists(void) {
   roots[0] = list_of(400000);
   keep(list_of(400000));
}

static NOINLINE void cycles(void) {
   Node *ring = list_of(3);
   ring->next->next->next = ring;
   Node *self = list_of(1);
   self->next = self;
   Node *left = list_of(1);
   Node *right = list_of(1);
   left->other = right->other = list_of(2);
   keep(left), keep(right), keep(self), keep(ring);
}

static NOINLINE void interior(void) { roots[0] = &list_of(3)->payload[1]; }
static NOINLINE void one_past_the_end(void) { roots[0] = list_of(2) + 1; }

static NOINLINE void unmarked_pointers(void) {
   roots[0] = (void *)unmarked((uintptr_t)list_of(1));
   roots[1] = (void *)unmarked((uintptr_t)&list_of(3)->payload[1]);
}

static NOINLINE void heuristics(void) {
   size_t *counted = allocate(40);
   size_t *sized = allocate(48);
   size_t *string = allocate(64);
   counted[0] = 4;
   sized[0] = 40;
   string[0] = 3, string[1] = 39;
   roots[0] = (void *)unmarked((uintptr_t)(counted + 1));
   roots[1] = (void *)unmarked((uintptr_t)(sized + 1));
   roots[2] = (void *)unmarked((uintptr_t)(string + 3));
}

static NOINLINE void unaligned(void) {
   char *packed = allocate(32);
   Node *node = list_of(1);
   memcpy(packed + 3, &node, sizeof(void *));
   roots[0] = packed;
}

static NOINLINE void stale_pointer(void) {
   roots[0] = list_of(1);
   free(roots[0]);
   for (int tries = 0; tries < 100; tries++) {
      Node *node = list_of(1);
      if (node == roots[0])
         return;
      free(node);
   }
}

static NOINLINE void leftovers_in_reused_block(void) {
   void **old = allocate(4000);
   old[100] = list_of(1);
   keep(old);
   free(old);
   roots[0] = malloc(4000);
}

static NOINLINE void moved_after_realloc(void) {
   char *old = allocate(16);
   char *cursor = hide(old);
   char *moved = hide(realloc(old, 32));
   roots[0] = cursor + (int)opaque((int)(moved - cursor));
}

static NOINLINE void fill_frame(void) {
   void *volatile copies[64];
   copies[0] = list_of(1);
   for (int index = 1; index < 64; index++)
      copies[index] = copies[0];
}

static NOINLINE void exit_over_leftovers(void) {
   fill_frame();
   exit(0);
}

static NOINLINE void exit_while_holding(void) {
   Node *volatile held = list_of(2);
   exit(use((long)held));
}

static NOINLINE void killed_while_holding(void) {
   Node *volatile held = list_of(2);
   raise(SIGTERM);
   keep(held);
}

static void *leak_and_end(void *unused) {
   fill_frame();
   return unused;
}

static void *hold_and_wait(void *unused) {
   Node *held = list_of(2);
   sem_post(&ready);
   while (opaque(1))
      pause();
   keep(held);
   return unused;
}

static NOINLINE void ended_thread(void) {
   pthread_t thread;
   REQUIRE(pthread_create(&thread, NULL, leak_and_end, NULL) == 0);
   pthread_join(thread, NULL);
}

static NOINLINE void ended_thread_then_request(void) {
   ended_thread();
   VALGRIND_DO_LEAK_CHECK;
}

static void start_holder(const pthread_attr_t *attributes) {
   pthread_t thread;
   sem_init(&ready, 0, 0);
   REQUIRE(pthread_create(&thread, attributes, hold_and_wait, NULL) == 0);
   sem_wait(&ready);
}

static NOINLINE void running_thread(void) { start_holder(NULL); }

static void **map(size_t size, int flags, int file) {
   void **memory = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, file, 0);
   REQUIRE(memory != MAP_FAILED);
   return memory;
}

static NOINLINE void data_below_a_stack(void) {
   void **memory = map(128 * PAGE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
   pthread_attr_t attributes;
   memory[0] = list_of(1);
   pthread_attr_init(&attributes);
   pthread_attr_setstack(&attributes, (char *)memory + 64 * PAGE, 64 * PAGE);
   start_holder(&attributes);
}

static NOINLINE void read_only_mapping(void) {
   void **memory = map(PAGE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
   memory[0] = list_of(1);
   mprotect(memory, PAGE, PROT_READ);
}

/* Laid out as a C++ object with two bases, and held by the second. */
static NOINLINE void second_base(void) {
   static void (*const virtual_table[])(void) = {lists, cycles};
   const void **object = allocate(32);
   object[0] = object[2] = virtual_table;
   roots[0] = (void *)unmarked((uintptr_t)(object + 2));
}

static void end_process(void) { exit(0); }

static NOINLINE void switch_while_holding(ucontext_t *coroutine) {
   Node *volatile held = list_of(2);
   ucontext_t here;
   swapcontext(&here, coroutine);
   keep(held);
}

static NOINLINE void coroutine_in_a_frame(void) {
   char stack[16 * PAGE];
   static ucontext_t coroutine;
   getcontext(&coroutine);
   coroutine.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
   makecontext(&coroutine, end_process, 0);
   switch_while_holding(&coroutine);
}

static NOINLINE void unreadable_memory(void) {
   int file = memfd_create("cut", 0);
   REQUIRE(ftruncate(file, 64 * PAGE) == 0);
   void **cut = map(64 * PAGE, MAP_SHARED, file);
   memset(cut, 1, 64 * PAGE);
   cut[0] = list_of(1);
   REQUIRE(ftruncate(file, PAGE) == 0);

   void **guarded = hide(aligned_alloc(PAGE, 3 * PAGE));
   memset(guarded, 1, 3 * PAGE);
   guarded[2 * PAGE / sizeof(void *)] = list_of(1);
   mprotect((char *)guarded + PAGE, PAGE, PROT_NONE);
   roots[0] = guarded;
}

static size_t resident_pages(void *start, size_t size) {
   static unsigned char is_resident[(1UL << 30) / PAGE];
   size_t count = 0;
   REQUIRE(mincore(start, size, is_resident) == 0);
   for (size_t page = 0; page < size / PAGE; page++)
      count += is_resident[page] & 1;
   return count;
}

static NOINLINE void huge_and_untouched(void) {
   size_t size = 1UL << 30;
   void **mapping = map(size, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
   void **block = roots[0] = aligned_alloc(PAGE, size);
   mapping[size / 16] = list_of(1);
   block[size / 16] = list_of(1);
   VALGRIND_DO_QUICK_LEAK_CHECK;
   REQUIRE(resident_pages(mapping, size) <= 512 && resident_pages(block, size) <= 512);
}

static NOINLINE void lose_from(int root) {
   roots[root] = NULL;
   __asm__ volatile("xor %%eax, %%eax; xor %%ecx, %%ecx; xor %%edx, %%edx; xor %%esi, %%esi;"
                    "xor %%edi, %%edi" ::
                       : "rax", "rcx", "rdx", "rsi", "rdi");
}

static NOINLINE void make_roots(void) {
   for (int root = 0; root < opaque(3); root++)
      roots[root] = list_of(2);
}

static NOINLINE void wipe_stack(void) {
   char below[1024] = {0};
   keep(below);
}

static NOINLINE void ask(void) {
   unsigned long lost = 0, possible = 0, reachable = 0, suppressed = 0;
   lose_from(0);
   VALGRIND_DO_LEAK_CHECK;
   lose_from(1);
   VALGRIND_DO_ADDED_LEAK_CHECK;
   VALGRIND_DO_CHANGED_LEAK_CHECK;
   VALGRIND_COUNT_LEAKS(lost, possible, reachable, suppressed);
   REQUIRE(lost == 128 && possible == 0 && reachable == 64 && suppressed == 0);
   VALGRIND_COUNT_LEAK_BLOCKS(lost, possible, reachable, suppressed);
   REQUIRE(lost == 4 && possible == 0 && reachable == 2 && suppressed == 0);
}

static NOINLINE void requests(void) {
   make_roots();
   wipe_stack();
   ask();
}

static NOINLINE void two_callers(void) {
   keep(list_of(1));
   keep(list_of(1));
   use(0);
}

static NOINLINE void standard_output(void) { puts("its buffer is glibc's"); }

#define SHAPE(name)                                                                                \
   { #name, name }

static const struct {
   const char *name;
   void (*build)(void);
} shapes[] = {
   SHAPE(lists),
   SHAPE(long_lists),
   SHAPE(cycles),
   SHAPE(interior),
   SHAPE(one_past_the_end),
   SHAPE(unmarked_pointers),
   SHAPE(heuristics),
   SHAPE(unaligned),
   SHAPE(stale_pointer),
   SHAPE(leftovers_in_reused_block),
   SHAPE(moved_after_realloc),
   SHAPE(fill_frame),
   SHAPE(exit_over_leftovers),
   SHAPE(exit_while_holding),
   SHAPE(killed_while_holding),
   SHAPE(ended_thread),
   SHAPE(ended_thread_then_request),
   SHAPE(running_thread),
   SHAPE(data_below_a_stack),
   SHAPE(coroutine_in_a_frame),
   SHAPE(unreadable_memory),
   SHAPE(huge_and_untouched),
   SHAPE(requests),
   SHAPE(two_callers),
   SHAPE(standard_output),
   SHAPE(read_only_mapping),
   SHAPE(second_base),
};

int main(int argc, char **argv) {
   for (size_t index = 0; argc == 2 && index < sizeof shapes / sizeof *shapes; index++) {
      if (strcmp(argv[1], shapes[index].name) == 0) {
         shapes[index].build();
         return 0;
      }
   }
   return 2;
}
