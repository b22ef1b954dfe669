/* Chooses the addresses of the program's mappings, so that each has a shadow. By itself the core
   uses only the first 128 GB, grants any address that the program names, and lets the kernel choose
   if the kernel refuses the core's choice. */
#include "kernel/placement.h"

#include "areas/mappings/pieces.h"
#include "core/memory.h"
#include "core/syscalls.h"
#include "core/tuning.h"
#include "marks/address_space.h"
#include "report/output.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define CORE_SPACE_END (1UL << 37)
#define USER_SPACE_END (1UL << 47)
/* Mappings of this size or more go above the core's 128 GB, which they would soon use up. */
#define LARGE (1UL << 30)
#define LARGEST_PAGE (1UL << 30)
/* The core's table has room for 30,000 segments. Neighbours share one, and each gap takes two more.
 */
#define MOST_KEPT_APART 2048

static Bool ends_by(Addr start, SizeT size, Addr limit) {
   return start <= limit && size <= limit - start;
}

/* Finds room between the core's 128 GB and the heap, or returns 0. The core lists that space as
   reserved until something is mapped there. */
static Addr room_above_core(SizeT size) {
   for (Addr addr = CORE_SPACE_END; ends_by(addr, size, HEAP_START);) {
      const NSegment *segment = VG_(am_find_nsegment)(addr);
      if (!segment)
         return 0;
      if (segment->kind == SkResvn && ends_by(addr, size, segment->end + 1))
         return addr;
      addr = VG_ROUNDUP(segment->end + 1, LARGE);
   }
   return 0;
}

static Addr first_room_for(SizeT size, Bool *ok) {
   Addr start = size >= LARGE ? room_above_core(size) : 0;
   *ok = start != 0;
   return start ? start : place_by_core((MapRequest){MAP_ANYWHERE, 0, size}, ok);
}

/* A page is left free between two mappings with marks. An allocator then finds nothing to join, so
   an access that runs from one towards the other is surely an overrun. */
static Addr room_for(SizeT size, Bool *ok) {
   Addr start = first_room_for(size, ok);
   if (!*ok || piece_count() >= MOST_KEPT_APART ||
       (!piece_at(start - 1) && !piece_at(start + size)))
      return start;
   Bool has_room = False;
   Addr apart = first_room_for(size + 2 * VKI_PAGE_SIZE, &has_room);
   if (!has_room)
      return start;
   return apart + (size >= LARGE && !piece_at(apart - 1) ? 0 : VKI_PAGE_SIZE);
}

/* Inside the heap, the program may map only with MAP_FIXED, to replace pages of a block. */
Addr on_place_wanted(MapRequest request, Bool *ok) {
   Bool is_fixed = request.kind == MAP_AT_ADDRESS;
   *ok = False;
   if (request.kind != MAP_ANYWHERE &&
       ends_by(request.start, request.size, is_fixed ? mapped_heap_end : HEAP_START)) {
      Addr start = place_by_core(request, ok);
      if (*ok)
         return start;
   }
   return is_fixed ? 0 : room_for(request.size, ok);
}

Bool on_range_claimed(Addr start, SizeT size) { return ends_by(start, size, mapped_heap_end); }

static void note_refusal(Addr start, SizeT size) {
   static Bool has_said;
   if (!has_said && ends_by(start, size, USER_SPACE_END)) {
      has_said = True;
      print_note(True,
                 "a mapping of %'lu bytes at %#lx was refused, because under taintcheck all "
                 "mappings must fit below %lu TB.",
                 size, start, HEAP_START >> 40);
   }
}

/* The error for a mapping with MAP_FIXED_NOREPLACE, or 0 if the range is free. Everything from the
   heap up counts as taken, so a program that is searching for room tries elsewhere. */
static UInt refusal_of_exact_place(Addr start, SizeT size) {
   if (!size || !VG_IS_PAGE_ALIGNED(start))
      return VKI_EINVAL;
   if (!ends_by(start, size, USER_SPACE_END - VKI_PAGE_SIZE))
      return VKI_ENOMEM;
   if (start < LOW_PAGES_END)
      return VKI_EPERM;
   if (!ends_by(start, size, HEAP_START)) {
      if (start < HEAP_START || start >= mapped_heap_end)
         note_refusal(start, size);
      return VKI_EEXIST;
   }
   Bool ok = False;
   Addr granted = place_by_core((MapRequest){MAP_NEAR_HINT, start, VG_PGROUNDUP(size)}, &ok);
   return ok && granted == start ? 0 : VKI_EEXIST;
}

/* The error with which the kernel has refused the present MAP_FIXED_NOREPLACE call, or 0. */
static UWord error_at_exact_place;

void guard_mapping(ThreadId tid, Addr start, SizeT size, UInt flags) {
   if (flags & MAP_FIXED_NOREPLACE) {
      UInt error = refusal_of_exact_place(start, size);
      error_at_exact_place = 0;
      if (error)
         refuse_syscall(tid, error);
      return;
   }
   Bool fits = True;
   if (flags & MAP_FIXED)
      fits = ends_by(start, size, mapped_heap_end);
   else if (size >= LARGE)
      room_for(size, &fits);
   if (!fits) {
      note_refusal(start, size);
      refuse_syscall(tid, VKI_ENOMEM);
   }
}

/* Before Valgrind 3.26, the core takes a MAP_FIXED_NOREPLACE address for a hint, and tries others
   when the kernel refuses it. Those tries get the same error. */
static SysRes map_at_exact_place(Addr start, Mapping mapping) {
   if (error_at_exact_place)
      return VG_(mk_SysRes_Error)(error_at_exact_place);
   SysRes result = raw_mmap(start, mapping);
   error_at_exact_place = sr_isError(result) ? sr_Err(result) : 0;
   return result;
}

static SysRes map(Mapping wanted, Addr start, UInt more_flags) {
   wanted.flags |= more_flags;
   return raw_mmap(start, wanted);
}

/* For huge pages the kernel has rounded the size up, and munmap fails unless we do so too. */
static void unmap(Addr start, SizeT size) {
   if (sr_isError(raw_syscall(__NR_munmap, start, size, 0, 0)) &&
       sr_isError(raw_syscall(__NR_munmap, start, VG_ROUNDUP(size, HUGE_PAGE_SIZE), 0, 0)))
      raw_syscall(__NR_munmap, start, VG_ROUNDUP(size, LARGEST_PAGE), 0, 0);
}

/* Whether the mapping was made where it has a shadow. One that was made elsewhere is removed. */
static Bool is_well_placed(SysRes result, SizeT size) {
   if (sr_isError(result))
      return False;
   Bool ok = False;
   MapRequest request = {MAP_NEAR_HINT, sr_Res(result), size};
   if (on_place_wanted(request, &ok) == request.start && ok)
      return True;
   unmap(request.start, size);
   return False;
}

/* The kernel puts a mapping in the highest gap that fits. So we fill the gaps that lie too high
   with dummy mappings, make the real one, and remove the dummies. */
static SysRes map_under_plugs(Mapping wanted) {
   enum { MOST_PLUGS = 256 };
   struct {
      Addr start;
      SizeT size;
   } plugs[MOST_PLUGS];
   UInt count = 0;
   Mapping plug = {USER_SPACE_END, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0};
   while (plug.size >= VKI_PAGE_SIZE && count < MOST_PLUGS) {
      SysRes result = map(plug, 0, 0);
      if (!sr_isError(result) && sr_Res(result) + plug.size > HEAP_START &&
          (sr_Res(result) >= HEAP_START || plug.size <= LARGE)) {
         plugs[count].start = sr_Res(result);
         plugs[count++].size = plug.size;
         continue;
      }
      if (!sr_isError(result))
         unmap(sr_Res(result), plug.size);
      plug.size /= 2;
   }
   SysRes result = map(wanted, 0, 0);
   while (count--)
      unmap(plugs[count].start, plugs[count].size);
   return result;
}

/* For a mapping whose address the kernel has refused. Huge pages need an aligned one. An io_uring
   ring accepts no address at all, but obeys MAP_32BIT. */
static SysRes map_anywhere(Mapping mapping) {
   SysRes result = map(mapping, 0, 0);
   if (sr_isError(result) || is_well_placed(result, mapping.size))
      return result;
   Addr aligned = room_above_core(VG_ROUNDUP(mapping.size, LARGEST_PAGE));
   if ((aligned && is_well_placed(result = map(mapping, aligned, MAP_FIXED), mapping.size)) ||
       is_well_placed(result = map(mapping, 0, MAP_32BIT), mapping.size) ||
       is_well_placed(result = map_under_plugs(mapping), mapping.size))
      return result;
   return VG_(mk_SysRes_Error)(VKI_ENOMEM);
}

SysRes on_mapping(Addr start, Mapping mapping) {
   if (mapping.flags & MAP_FIXED_NOREPLACE)
      return map_at_exact_place(start, mapping);
   return start || (mapping.flags & MAP_FIXED) ? raw_mmap(start, mapping) : map_anywhere(mapping);
}
