/* Fresh pages are private mappings of one file in memory, which is filled with BYTE_IS_FRESH. Such
   a page that is given back would read as fresh again, so it must be mapped anew to read as set. */
#include "marks/fresh_pages.h"

#include "base/confinement.h"
#include "core/memory.h"
#include "core/syscalls.h"
#include "marks/validity.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_rangemap.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/memfd.h>
#include <linux/mman.h>

/* The file grows until a range needs no more than so many mappings of it. */
enum { SMALLEST_FILE = 1 << 20, LARGEST_FILE = 64 << 20, MAPPINGS_PER_RANGE = 256 };
/* The kernel allows a process 65,530 mappings, and most of those are the program's to use. */
enum { MOST_RANGES = 4096 };

static Int file = -1;
static SizeT file_size;

/* The ranges that are mapped from the file. Each mapping has a number of its own, so that the map
   has as many ranges as the kernel does. */
static RangeMap *mapped;
static UWord mapping_count;

static Bool open_file(void) {
   SysRes result = raw_syscall(__NR_memfd_create, (UWord) "taintcheck", MFD_CLOEXEC, 0, 0);
   if (sr_isError(result))
      return False;
   file = VG_(safe_fd)((Int)sr_Res(result));
   mapped = VG_(newRangeMap)(VG_(malloc), "taintcheck.fresh_pages", VG_(free), 0);
   return True;
}

/* Growing a file past the program's limit would raise SIGXFSZ. */
static Bool may_grow_to(SizeT size) {
   enum { FILE_SIZE = 1 }; /* RLIMIT_FSIZE */
   struct vki_rlimit limit;
   return !program_filters_calls && VG_(getrlimit)(FILE_SIZE, &limit) == 0 &&
          size <= limit.rlim_cur;
}

static void grow_file(SizeT size) {
   static UChar fresh[1 << 16];
   if (!may_grow_to(size) || (file < 0 && !open_file()))
      return;
   VG_(memset)(fresh, BYTE_IS_FRESH, sizeof fresh);
   while (file_size < size) {
      SysRes result = raw_syscall(__NR_pwrite64, file, (UWord)fresh, sizeof fresh, file_size);
      if (sr_isError(result) || sr_Res(result) != sizeof fresh)
         return;
      file_size += sizeof fresh;
   }
}

static Bool remap(Range pages, Bool is_fresh) {
   Addr start = (Addr)validity_of(pages.start);
   UInt flags = MAP_PRIVATE | MAP_FIXED | MAP_NORESERVE | (is_fresh ? 0 : MAP_ANONYMOUS);
   Mapping mapping = {pages.size, PROT_READ | PROT_WRITE, flags, is_fresh ? file : -1, 0};
   if (sr_isError(raw_mmap(start, mapping)))
      return False;
   advise_as_own(start, pages.size);
   VG_(bindRangeMap)(mapped, pages.start, end_of(pages) - 1, is_fresh ? ++mapping_count : 0);
   return True;
}

static Bool has_spare_mappings(SizeT count) {
   return VG_(sizeRangeMap)(mapped) + count < MOST_RANGES;
}

Bool map_fresh_pages(Range pages) {
   SizeT wanted = VG_MIN(VG_MAX(pages.size / MAPPINGS_PER_RANGE, SMALLEST_FILE), LARGEST_FILE);
   if (file_size < wanted)
      grow_file(wanted);
   if (!file_size || !has_spare_mappings(pages.size / file_size + 2))
      return False;
   for (SizeT done = 0; done < pages.size; done += file_size)
      if (!remap((Range){pages.start + done, VG_MIN(file_size, pages.size - done)}, True))
         return False;
   return True;
}

static Bool has_fresh_pages(Range pages) {
   UWord first = 0, last = ~0UL, number = 0;
   if (mapped)
      VG_(lookupRangeMap)(&first, &last, &number, mapped, pages.start);
   return number || last < end_of(pages) - 1;
}

/* Whether mapping the pages anew would cut one mapping in three. */
static Bool is_inside_one_mapping(Range pages) {
   UWord first = 0, last = 0, number = 0;
   VG_(lookupRangeMap)(&first, &last, &number, mapped, pages.start);
   return first < pages.start && last >= end_of(pages);
}

Bool zero_validity_pages(Range pages) {
   if (has_fresh_pages(pages))
      return (has_spare_mappings(2) || !is_inside_one_mapping(pages)) && remap(pages, False);
   discard_pages((Addr)validity_of(pages.start), pages.size);
   return True;
}

void release_blank_validity(Range pages) {
   enum { SHORTEST_REMAPPED = 16 * VKI_PAGE_SIZE };
   if (pages.size >= SHORTEST_REMAPPED || !has_fresh_pages(pages))
      zero_validity_pages(pages);
}
