/* Gives blank pages of the shadow back to the system. It checks the process's size between time
   slices, and sweeps whenever that has grown by an eighth. Such a page reads as zeros afterwards,
   so no other module needs to know. */
#include "kernel/shadow_release.h"

#include "areas/heap/slots.h"
#include "base/options.h"
#include "core/syscalls.h"
#include "marks/address_space.h"
#include "marks/fresh_pages.h"
#include "marks/shadow.h"
#include "marks/validity.h"

#include "pub_tool_aspacehl.h"
#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#define PAGE VKI_PAGE_SIZE
/* A smaller process is not swept, since each page that is written again costs a page fault. */
#define SMALLEST_SWEPT (192UL << 20)
#define GROWTH_SHARE 8
/* A mapping of this many times the process's resident size is skipped, as looking up each of its
   pages would take too long. */
#define LARGEST_RESERVATION 64
#define BLOCKS_BETWEEN_LOOKS 1000000
#define PAGES_PER_QUESTION 4096UL
/* In /proc/self/pagemap: present and mapped only here, so not the kernel's shared page of zeros. */
#define IS_OWN_PAGE (1ULL << 63 | 1ULL << 56)

static SizeT resident_bytes(void) {
   HChar text[128] = "";
   Int file = VG_(fd_open)("/proc/thread-self/statm", VKI_O_RDONLY, 0);
   if (file < 0)
      return 0;
   VG_(read)(file, text, sizeof text - 1);
   VG_(close)(file);
   const HChar *second = VG_(strchr)(text, ' ');
   return second ? VG_(strtoull10)(second + 1, NULL) * PAGE : 0;
}

static Bool is_blank(Addr page) {
   for (const ULong *word = (const ULong *)page; word < (const ULong *)(page + PAGE); word += 4)
      if (word[0] | word[1] | word[2] | word[3])
         return False;
   return True;
}

static void release_validity(Addr first, SizeT size) {
   release_blank_validity((Range){first - VALIDITY_START, size});
}

static void sweep_pages(Int page_map, Addr first, SizeT count,
                        void (*release)(Addr first, SizeT size)) {
   static ULong entries[PAGES_PER_QUESTION];
   SysRes result = raw_syscall(__NR_pread64, page_map, (UWord)entries, count * sizeof *entries,
                               first / PAGE * sizeof *entries);
   SizeT blank_count = 0;
   for (SizeT index = 0;
        !sr_isError(result) && sr_Res(result) == count * sizeof *entries && index <= count;
        index++) {
      Addr page = first + index * PAGE;
      if (index < count && (entries[index] & IS_OWN_PAGE) == IS_OWN_PAGE && is_blank(page)) {
         blank_count++;
      } else if (blank_count) {
         release(page - blank_count * PAGE, blank_count * PAGE);
         blank_count = 0;
      }
   }
}

static void sweep_range(Int page_map, Addr start, Addr end) {
   for (; start < end; start += PAGES_PER_QUESTION * PAGE) {
      SizeT count = VG_MIN(PAGES_PER_QUESTION, (end - start) / PAGE);
      sweep_pages(page_map, (Addr)shadow_of(start), count, discard_pages);
      if (checks_values())
         sweep_pages(page_map, (Addr)validity_of(start), count, release_validity);
   }
}

static void sweep(SizeT resident) {
   Int page_map = VG_(fd_open)("/proc/thread-self/pagemap", VKI_O_RDONLY, 0), count = 0;
   if (page_map < 0)
      return;
   Addr *starts = VG_(get_segment_starts)(SkAnonC | SkFileC | SkShmC, &count);
   for (Int index = 0; index < count && starts[index] < HEAP_START; index++) {
      const NSegment *mapping = VG_(am_find_nsegment)(starts[index]);
      if (mapping && mapping->hasW &&
          (mapping->end - mapping->start) / LARGEST_RESERVATION < resident)
         sweep_range(page_map, mapping->start, VG_MIN(mapping->end + 1, HEAP_START));
   }
   VG_(free)(starts);
   Addr start = 0, end = 0;
   for (const Span *span = next_span(NULL); span; span = next_span(span)) {
      if (span->pages * HEAP_PAGE_SIZE / LARGEST_RESERVATION >= resident)
         continue;
      if (span->start != end) {
         sweep_range(page_map, start, end);
         start = span->start;
      }
      end = span->start + span->pages * HEAP_PAGE_SIZE;
   }
   sweep_range(page_map, start, end);
   VG_(close)(page_map);
}

static void after_time_slice(ThreadId tid, ULong blocks_run) {
   static ULong next_look;
   static SizeT least_since_sweep;
   struct vki_rusage usage;
   (void)tid;
   if (LIKELY(blocks_run < next_look))
      return;
   next_look = blocks_run + BLOCKS_BETWEEN_LOOKS;
   if (sr_isError(raw_syscall(__NR_getrusage, 0, (UWord)&usage, 0, 0)) ||
       usage.ru_maxrss * 1024UL < SMALLEST_SWEPT)
      return;
   SizeT resident = resident_bytes();
   least_since_sweep = VG_MIN(least_since_sweep, resident);
   if (resident < SMALLEST_SWEPT || resident - least_since_sweep < resident / GROWTH_SHARE)
      return;
   sweep(resident);
   least_since_sweep = resident_bytes();
}

void shadow_release_init(void) { VG_(track_stop_client_code)(after_time_slice); }
