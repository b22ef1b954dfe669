/* The core chooses addresses only in the first 128 GB, grants any that the program asks for, and
   leaves the choice to the kernel when that refuses its own. */
#include "kernel/placement.h"

#include "check/refusal.h"
#include "core/memory.h"
#include "core/syscall_table.h"
#include "marks/address_space.h"
#include "report/output.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vkiscnums.h"

#include <linux/mman.h>

#define CORE_SPACE_END (1UL << 37)
#define USER_SPACE_END (1UL << 47)
/* Such mappings go above the core's space, which they would soon use up. */
#define LARGE (1UL << 30)
#define LARGEST_PAGE (1UL << 30)

static Bool ends_by(Addr start, SizeT size, Addr limit) {
   return start <= limit && size <= limit - start;
}

/* The core lists all of that space as reserved until something is mapped there. 0 if it is full. */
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

static Addr room_for(SizeT size, Bool *ok) {
   Addr start = size >= LARGE ? room_above_core(size) : 0;
   *ok = start != 0;
   return start ? start
                : REAL(vgPlain_am_get_advisory)(&(MapRequest){MAP_ANYWHERE, 0, size}, True, ok);
}

/* Inside the heap, a program may only replace pages of a block. */
Addr WRAP(vgPlain_am_get_advisory)(const MapRequest *request, Bool for_client, Bool *ok) {
   if (!for_client)
      return REAL(vgPlain_am_get_advisory)(request, for_client, ok);
   Bool is_fixed = request->kind == MAP_AT_ADDRESS;
   *ok = False;
   if (request->kind != MAP_ANYWHERE &&
       ends_by(request->start, request->size, is_fixed ? mapped_heap_end : HEAP_START)) {
      Addr start = REAL(vgPlain_am_get_advisory)(request, for_client, ok);
      if (*ok)
         return start;
   }
   return is_fixed ? 0 : room_for(request->size, ok);
}

Addr WRAP(vgPlain_am_get_advisory_client_simple)(Addr start, SizeT size, Bool *ok) {
   MapRequest request = {start ? MAP_AT_ADDRESS : MAP_ANYWHERE, start, size};
   return WRAP(vgPlain_am_get_advisory)(&request, True, ok);
}

Bool WRAP(vgPlain_am_is_valid_for_client_or_free_or_resvn)(Addr start, SizeT size,
                                                           UInt protection) {
   return ends_by(start, size, mapped_heap_end) &&
          REAL(vgPlain_am_is_valid_for_client_or_free_or_resvn)(start, size, protection);
}

void guard_mapping(ThreadId tid, Addr start, SizeT size, UInt flags) {
   static Bool has_said;
   Bool fits = True;
   if (flags & MAP_FIXED)
      fits = ends_by(start, size, mapped_heap_end);
   else if (size >= LARGE)
      room_for(size, &fits);
   if (fits)
      return;
   if (!has_said && ends_by(start, size, USER_SPACE_END)) {
      has_said = True;
      print_note(True,
                 "a mapping of %'lu bytes at %#lx was refused, because under taintcheck all "
                 "mappings must fit below %lu TB.",
                 size, start, HEAP_START >> 40);
   }
   refuse_syscall(tid, VKI_ENOMEM);
}

typedef struct {
   SizeT size;
   UInt protection, flags;
   Int fd;
   Off64T offset;
} Mapping;

static SysRes map(const Mapping *wanted, Addr start, UInt more_flags) {
   return REAL(vgPlain_am_do_mmap_NO_NOTIFY)(start, wanted->size, wanted->protection,
                                             wanted->flags | more_flags, wanted->fd,
                                             wanted->offset);
}

/* The kernel rounds the size of huge pages up, and unmaps only whole ones. */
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
   if (WRAP(vgPlain_am_get_advisory)(&request, True, &ok) == request.start && ok)
      return True;
   unmap(request.start, size);
   return False;
}

/* The kernel takes the highest gap that fits, so we plug all that lie too high for a moment. */
static SysRes map_under_plugs(const Mapping *wanted) {
   enum { MOST_PLUGS = 256 };
   struct {
      Addr start;
      SizeT size;
   } plugs[MOST_PLUGS];
   UInt count = 0;
   Mapping plug = {USER_SPACE_END, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0};
   while (plug.size >= VKI_PAGE_SIZE && count < MOST_PLUGS) {
      SysRes result = map(&plug, 0, 0);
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

/* Huge pages need an aligned address. An io_uring ring accepts none at all, but heeds MAP_32BIT. */
static SysRes map_where_kernel_allows(const Mapping *wanted) {
   SysRes result = map(wanted, 0, 0);
   if (sr_isError(result) || is_well_placed(result, wanted->size))
      return result;
   Addr aligned = room_above_core(VG_ROUNDUP(wanted->size, LARGEST_PAGE));
   if (aligned && is_well_placed(result = map(wanted, aligned, MAP_FIXED), wanted->size))
      return result;
   if (is_well_placed(result = map(wanted, 0, MAP_32BIT), wanted->size) ||
       is_well_placed(result = map_under_plugs(wanted), wanted->size))
      return result;
   return VG_(mk_SysRes_Error)(VKI_ENOMEM);
}

SysRes WRAP(vgPlain_am_do_mmap_NO_NOTIFY)(Addr start, SizeT size, UInt protection, UInt flags,
                                          Int fd, Off64T offset) {
   Mapping wanted = {size, protection, flags, fd, offset};
   return start || (flags & MAP_FIXED) ? map(&wanted, start, 0) : map_where_kernel_allows(&wanted);
}
