/* Hands out the first mappings side by side, from one stretch of huge pages. Most are smaller than
   a huge page or do not start at one, and the core fills some 12 MB of them in every run. */
#include "core/start_up_memory.h"

#include "core/tuning.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

#define STRETCH (64UL << 20)

static Addr next, end;

static void map_stretch(void) {
   SysRes result = REAL(VG_(am_mmap_anon_float_valgrind))(STRETCH + HUGE_PAGE_SIZE);
   next = end = 1;
   if (sr_isError(result))
      return;
   next = VG_ROUNDUP(sr_Res(result), HUGE_PAGE_SIZE);
   end = next + STRETCH;
   prefer_huge_pages(next, STRETCH);
}

Addr take_start_up_memory(SizeT size) {
   if (!end)
      map_stretch();
   if (!size || size > end - next)
      return 0;
   Addr start = next;
   next += VG_PGROUNDUP(size);
   /* The core puts guard pages at the ends of a stack, which would rule out a huge page there. */
   *(volatile UChar *)start = 0;
   if (size < HUGE_PAGE_SIZE)
      *(volatile UChar *)(next - 1) = 0;
   return start;
}
