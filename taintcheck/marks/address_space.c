/* Maps the tool's own memory, and keeps the program's mappings where they have a shadow. */
#include "marks/address_space.h"

#include "core/mappings.h"
#include "core/memory.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define READ_WRITE (PROT_READ | PROT_WRITE)

static Addr tables_end = TOOL_START;
static Addr mapped_heap_end = HEAP_START;

void address_space_init(void) {
   SizeT size = SHADOW_END - TOOL_START;
   UInt flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE;
   SysRes result = VG_(am_do_mmap_NO_NOTIFY)(TOOL_START, size, READ_WRITE, flags, -1, 0);
   if (sr_isError(result))
      give_up("the system refused %lu GB of address space for the shadow (%s).\n"
              "Only the pages that the program writes take memory. Lift the limits with\n"
              "'ulimit -v unlimited' and 'ulimit -d unlimited', and set vm.overcommit_memory to 0 "
              "or 1.",
              size >> 30, VG_(strerror)(sr_Err(result)));
   raw_syscall(__NR_madvise, TOOL_START, size, MADV_DONTDUMP, 0);
   /* Huge pages would make each sparse write cost 2 MB. */
   raw_syscall(__NR_madvise, TOOL_START, size, MADV_NOHUGEPAGE, 0);

   /* The core has no call that maps its own memory at a fixed place, so we change the owner. */
   REAL(vgPlain_am_notify_client_mmap)(TOOL_START, size, READ_WRITE, flags, -1, 0);
   ((NSegment *)VG_(am_find_nsegment)(TOOL_START))->kind = SkAnonV;
}

void *reserve_table(SizeT size) {
   Addr start = tables_end;
   tables_end += VG_PGROUNDUP(size);
   tl_assert(tables_end <= MARK_TABLE - (1UL << 31));
   return (void *)start;
}

void discard_pages(Addr start, SizeT size) {
   /* The call fails on pages that the program has locked. */
   if (sr_isError(raw_syscall(__NR_madvise, start, size, MADV_DONTNEED, 0)))
      VG_(memset)((void *)start, 0, size);
}

void prefer_huge_pages(Addr start, SizeT size) {
   raw_syscall(__NR_madvise, start, size, MADV_HUGEPAGE, 0);
}

Bool map_heap(Addr start, SizeT size) {
   if (sr_isError(VG_(am_mmap_anon_fixed_client)(start, size, READ_WRITE)))
      return False;
   mapped_heap_end = VG_MAX(mapped_heap_end, start + size);
   return True;
}

static Bool ends_by(Addr start, SizeT size, Addr limit) {
   return start <= limit && size <= limit - start;
}

/* The core would grant any address. Inside the heap, a program may only replace pages of a block.
 */
Addr WRAP(vgPlain_am_get_advisory)(const MapRequest *request, Bool for_client, Bool *ok) {
   MapRequest allowed = *request;
   if (request->kind == MAP_NEAR_HINT && !ends_by(request->start, request->size, HEAP_START)) {
      allowed = (MapRequest){MAP_ANYWHERE, 0, request->size};
   } else if (request->kind == MAP_AT_ADDRESS &&
              !ends_by(request->start, request->size, mapped_heap_end)) {
      *ok = False;
      return 0;
   }
   return REAL(vgPlain_am_get_advisory)(&allowed, for_client, ok);
}

/* mremap and shmat ask this instead. */
Bool WRAP(vgPlain_am_is_valid_for_client_or_free_or_resvn)(Addr start, SizeT size,
                                                           UInt protection) {
   return ends_by(start, size, mapped_heap_end) &&
          REAL(vgPlain_am_is_valid_for_client_or_free_or_resvn)(start, size, protection);
}
