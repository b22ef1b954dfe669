/* Stands in for marks/address_space.c, on the C library. */
#include "property.h"
#include "base/options.h"
#include "marks/fresh_pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

Bool heap_is_refused;
HChar last_words[512];

ULong random_word(void) {
   static unsigned short state[3] = {1};
   static Bool is_seeded;
   const char *seed = is_seeded ? NULL : getenv("PROPERTY_SEED");
   is_seeded = True;
   if (seed)
      state[1] = strtoul(seed, NULL, 10);
   ULong high = (UInt)jrand48(state);
   return high << 32 | (UInt)jrand48(state);
}

static Bool map_at(Addr start, SizeT size) {
   return mmap((void *)start, size, PROT_READ | PROT_WRITE,
               MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE, -1, 0) != MAP_FAILED &&
          (madvise((void *)start, size, MADV_NOHUGEPAGE), True);
}

int map_own_memory(void **state) {
   (void)state;
   return !map_at(TOOL_START, TOOL_END - TOOL_START);
}

Bool system_would_grant(SizeT size) { return size > 0; }

Bool move_own_pages(Addr to, Addr from, SizeT size) {
   (void)to, (void)from, (void)size;
   return False;
}

Bool map_heap(Addr start, SizeT size) {
   assert_true(start >= HEAP_START && start + size <= HEAP_END);
   return !heap_is_refused && map_at(start, size);
}

void *reserve_table(SizeT size) {
   static Addr end = TOOL_START;
   Addr start = end;
   end += (size + 4095) & -4096UL;
   assert_true(end <= MARK_TABLE);
   return (void *)start;
}

void discard_pages(Addr start, SizeT size) {
   assert_int_equal(madvise((void *)start, size, MADV_DONTNEED), 0);
}

Options options;

/* As where the system has no files in memory. */
Bool map_fresh_pages(Range pages) {
   (void)pages;
   return False;
}

Bool zero_validity_pages(Range pages) {
   discard_pages(VALIDITY_START + pages.start, pages.size);
   return True;
}

void prefer_huge_pages(Addr start, SizeT size) { (void)start, (void)size; }

void give_up(const HChar *format, ...) {
   va_list arguments;
   va_start(arguments, format);
   vsnprintf(last_words, sizeof last_words, format, arguments);
   va_end(arguments);
   mock_assert(0, last_words, __FILE__, __LINE__);
   abort();
}
