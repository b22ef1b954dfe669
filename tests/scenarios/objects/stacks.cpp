// Runs on every kind of stack, for the probe to compare each with the core's.
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <dlfcn.h>
#include <stdexcept>
#include <sys/mman.h>
#include <thread>
#include <ucontext.h>

#include "probe.h"

static const size_t above_main_stack = 0x3000000000;
static volatile int sink;

static void recurse(int depth) {
   alignas(64) volatile char aligned[64] = {};
   auto *sized = static_cast<volatile char *>(__builtin_alloca(depth + 1));
   sized[0] = aligned[0];
   if (depth == 0 && PROBE(PROBE_STACK_DEPTH, &sink, 0) < 10)
      std::abort();
   if (depth == 0)
      throw std::runtime_error("the bottom");
   recurse(depth - 1);
   sink = depth;
}

static void work() {
   try {
      recurse(20);
   } catch (const std::runtime_error &) {
      std::raise(SIGUSR1);
   }
}

static void run_as_coroutine(size_t place) {
   const size_t size = 1 << 18;
   void *stack = mmap(reinterpret_cast<void *>(place), size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   ucontext_t outside, inside;
   getcontext(&inside);
   inside.uc_stack = {stack, 0, size};
   inside.uc_link = &outside;
   makecontext(&inside, work, 0);
   swapcontext(&outside, &inside);
   munmap(stack, size);
}

int main(int count, char **libraries) {
   std::signal(SIGUSR1, [](int number) { sink = std::snprintf(nullptr, 0, "%d", number); });
   work();
   for (int i = 0; i < 2; i++) {
      std::thread(work).join();
      std::thread(run_as_coroutine, 0).join();
      run_as_coroutine(above_main_stack);
   }
   for (int i = 1; i < count; i++) {
      void *library = dlopen(libraries[i], RTLD_LAZY);
      reinterpret_cast<long *(*)()>(dlsym(library, "counts"))();
      dlclose(library);
   }
}
