/* Accesses are seen through the map of holes, where the ends of one chunk at a time are watched. */
#include "pools/handover.h"

#include "pools/holes.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

#include "libvex_guest_amd64.h"

Range promised;
static struct {
   Mark mark;
   ThreadId tid;
   Addr sp; /* of the outermost frame that the address has reached */
   Bool is_kept;
   Bool is_touched; /* since it was kept */
   Range front, back;
} promise;

static void stop_watching(void) {
   holes_watch(promise.front, False);
   holes_watch(promise.back, False);
   promise.front.size = promise.back.size = 0;
}

static void suspect_header(Chunk *chunk) { chunk->header = VG_MAX(chunk->header, HEADER_POSSIBLE); }

static void confirm_header(Chunk *chunk, SizeT size) {
   chunk->header = HEADER_CERTAIN;
   size = VG_MIN(VG_ROUNDUP(size, sizeof(Addr)), LONGEST_HEADER);
   chunk->header_size = VG_MAX(chunk->header_size, size);
}

static void confirm_footer(Chunk *chunk) {
   chunk->header = HEADER_CERTAIN;
   chunk->has_footer = True;
}

void promise_delivery(ThreadId tid, const Chunk *chunk) {
   Chunk *interrupted = tid != promise.tid ? chunk_with_mark(promise.mark) : NULL;
   if (interrupted)
      suspect_header(interrupted);
   stop_watching();
   Addr start = chunk->range.start;
   SizeT size = chunk->range.size;
   SizeT footer = VG_MIN(size, LONGEST_FOOTER);
   promised = (Range){start, VG_MAX(size, 1)};
   promise = (typeof(promise)){.mark = chunk->mark,
                               .tid = tid,
                               .sp = VG_(get_SP)(tid),
                               .front = {start, VG_MIN(size, LONGEST_HEADER)},
                               .back = {start + size - footer, footer}};
   watch_for_header();
}

void watch_for_header(void) {
   holes_watch(promise.front, True);
   holes_watch(promise.back, True);
}

/* A header may also be carried over the request by calling the chunk zeroed when it is not. */
static void look_for_leftovers(Chunk *chunk) {
   Addr start = chunk->range.start;
   SizeT size = VG_MIN(chunk->range.size, LONGEST_HEADER);
   if (!VG_(am_is_valid_for_client)(start, size, VKI_PROT_READ))
      return;
   while (size && !((const UChar *)start)[size - 1])
      size--;
   if (size)
      confirm_header(chunk, size);
}

static void keep_promise(ThreadId tid, Chunk *chunk) {
   enum { RESULT = offsetof(VexGuestAMD64State, guest_RAX) };
   if (chunk->is_zeroed && !chunk->is_delivered)
      look_for_leftovers(chunk);
   promise.is_kept = chunk->is_delivered = True;
   VG_(set_shadow_regs_area)(tid, 1, RESULT, sizeof(Mark), (const UChar *)&chunk->mark);
}

void deliver(Addr result) {
   ThreadId tid = VG_(get_running_tid)();
   /* Something that the allocator has called, such as memset. */
   if (tid != promise.tid || VG_(get_SP)(tid) <= promise.sp)
      return;
   Chunk *chunk = chunk_with_mark(promise.mark);
   if (!chunk) {
      promised.size = 0;
      return;
   }
   promise.sp = VG_(get_SP)(tid);
   SizeT offset = result - promised.start;
   if (promise.is_touched)
      suspect_header(chunk);
   if (offset == 0 && !promise.is_kept)
      keep_promise(tid, chunk);
   else if (offset && offset <= LONGEST_HEADER && offset % sizeof(UInt) == 0)
      confirm_header(chunk, offset);
}

/* Each watched byte takes the slow path once at most. */
void note_access(Addr addr, SizeT size) {
   Bool is_in_front = range_holds(promise.front, addr, 1);
   if (!is_in_front && !range_holds(promise.back, addr, 1))
      return;
   Chunk *chunk = chunk_with_mark(promise.mark);
   if (!chunk || promise.is_kept) {
      promise.is_touched = True;
      stop_watching();
   } else if (is_in_front) {
      confirm_header(chunk, addr + size - promised.start);
      SizeT seen = promised.start + chunk->header_size - promise.front.start;
      seen = VG_MIN(seen, promise.front.size);
      holes_watch((Range){promise.front.start, seen}, False);
      promise.front = (Range){promise.front.start + seen, promise.front.size - seen};
   } else {
      confirm_footer(chunk);
      holes_watch(promise.back, False);
      promise.back.size = 0;
   }
}

static void confirm_if_part(Chunk *chunk, void *context) {
   const Range *defined = context;
   if (range_holds(*defined, chunk->range.start, chunk->range.size))
      suspect_header(chunk);
   else if (defined->start < chunk->range.start + LONGEST_HEADER)
      confirm_header(chunk, defined->start + defined->size - chunk->range.start);
   else if (defined->start + LONGEST_FOOTER >= chunk->range.start + chunk->range.size)
      confirm_footer(chunk);
}

void note_defined(Range range) { chunks_in(range, confirm_if_part, &range); }

Header header_in(const Chunk *chunk) {
   Bool is_pending = chunk->mark == promise.mark && promise.is_touched;
   return is_pending ? VG_MAX(chunk->header, HEADER_POSSIBLE) : chunk->header;
}
