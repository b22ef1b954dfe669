// One fault, or leak, in each function. Memcheck reports every one of them too.
#include "test.h"

#include <malloc.h>
#include <wchar.h>

using Vector = long __attribute__((vector_size(16)));

static char buffer[64];

static char *stale() {
   char *block = static_cast<char *>(hide(calloc(1, 64)));
   block[0] = 'a';
   void *same = hide(block);
   free(block);
   return static_cast<char *>(same);
}

#define FAULT(name, expression)                                                                    \
   extern "C" NOINLINE void in_##name();                                                           \
   void in_##name() { use((long)(expression)); }                                                   \
   static const bool has_run_##name = (in_##name(), true);

static void *aligned_by_posix() {
   void *block = nullptr;
   return posix_memalign(&block, 64, 8) ? nullptr : block;
}

FAULT(read, *reinterpret_cast<int *>(stale()))
FAULT(write, *reinterpret_cast<long *>(stale()) = 1)
FAULT(vector_write, (*reinterpret_cast<volatile Vector *>(stale()) = Vector{opaque(1), 2}, 0))
FAULT(x87_write, *reinterpret_cast<volatile long double *>(stale()) = 1)
FAULT(syscall, access(stale(), F_OK))
FAULT(free, (free(stale()), 0))
FAULT(mismatch, (free(hide(new int)), 0))
FAULT(realloc_to_nothing, hide(realloc(stale(), opaque(0))))
FAULT(strlen, strlen(stale()))
FAULT(strchr, strchr(stale(), 'x'))
FAULT(strrchr, strrchr(stale(), 'x'))
FAULT(strcpy, strcpy(buffer, stale()))
FAULT(memcmp, memcmp(stale(), buffer, 32))
FAULT(memcpy, memcpy(buffer, stale(), 32))
FAULT(memmove, memmove(buffer, stale(), 32))
FAULT(memccpy, memccpy(buffer, stale(), 'x', 32))
FAULT(memset, memset(stale(), 0, 32))
FAULT(bzero, (bzero(stale(), 32), 0))
FAULT(wcslen, wcslen(reinterpret_cast<wchar_t *>(stale())))
FAULT(malloc, hide(malloc(1)))
FAULT(calloc, hide(calloc(1, 2)))
FAULT(realloc, hide(realloc(hide(nullptr), 3)))
FAULT(reallocarray, hide(reallocarray(hide(nullptr), 3, 2)))
FAULT(aligned_alloc, hide(aligned_alloc(64, 64)))
FAULT(posix_memalign, aligned_by_posix())
FAULT(valloc, hide(valloc(5)))
FAULT(new, hide(new short))
FAULT(new_array, hide(new short[3]))

int main() { return 0; }
