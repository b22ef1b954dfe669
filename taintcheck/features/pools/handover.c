/* Gives a new chunk's mark to the pointer that the allocator returns, and until then watches both
   ends of the chunk for signs of a header. The watch uses the map of holes.h, and covers one chunk
   at a time. */
#include "features/pools/handover.h"

#include "amd64/instruction.h"
#include "amd64/registers.h"
#include "core/dispatch.h"
#include "features/pools/holes.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

#define NO_PROMISE (1UL << 63)

Addr promise_sp = NO_PROMISE;
static struct {
   Mark mark;
   Range range;
   ThreadId tid;
   Bool is_kept;
   Bool is_touched;   /* accessed since its pointer got the mark */
   Range front, back; /* the parts that are still watched */
   Mark predecessor;
   SizeT shared_size; /* the bytes in common with the predecessor */
} promise;

static void watch(void) {
   holes_watch(promise.front);
   holes_watch(promise.back);
}

static void stop_watching(void) {
   if (promise.front.size)
      holes_unwatch(promise.front);
   if (promise.back.size)
      holes_unwatch(promise.back);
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

/* If another thread cuts in, we miss what the allocator writes next, so the chunk may have a
   header. */
static void end_promise(ThreadId tid) {
   Chunk *interrupted = tid != promise.tid ? chunk_with_mark(promise.mark) : NULL;
   if (interrupted)
      suspect_header(interrupted);
   stop_watching();
   promise_sp = NO_PROMISE;
}

void promise_delivery(ThreadId tid, const Chunk *chunk) {
   end_promise(tid);
   Range range = chunk->range;
   SizeT footer = VG_MIN(range.size, LONGEST_FOOTER);
   promise_sp = latest_guest_state->guest_RSP;
   promise = (typeof(promise)){.mark = chunk->mark,
                               .range = range,
                               .tid = tid,
                               .front = {range.start, VG_MIN(range.size, LONGEST_HEADER)},
                               .back = {range.start + range.size - footer, footer}};
   watch();
}

void note_predecessor(Mark mark, SizeT size) {
   promise.predecessor = mark;
   promise.shared_size = VG_MIN(size, promise.range.size);
}

/* The allocator has kept `size` bytes of the freed chunk. If that is more than half, and so more
   than a header or a link, it was a realloc in place. */
static void note_kept_bytes(SizeT size) {
   if (promise.predecessor && 2 * size > VG_MIN(promise.shared_size, LONGEST_HEADER))
      discredit(promise.predecessor);
}

/* An allocator can also keep a header defined across the request by claiming that the chunk is
   zeroed. Bytes that are not zero give that away. */
static void look_for_leftovers(Chunk *chunk) {
   Addr start = chunk->range.start;
   SizeT size = VG_MIN(chunk->range.size, LONGEST_HEADER);
   if (!VG_(am_is_valid_for_client)(start, size, VKI_PROT_READ))
      return;
   while (size && !((const UChar *)start)[size - 1])
      size--;
   if (size) {
      confirm_header(chunk, size);
      note_kept_bytes(chunk->range.size);
   }
}

static void keep_promise(ThreadId tid, Chunk *chunk) {
   if (chunk->is_zeroed && !chunk->is_delivered)
      look_for_leftovers(chunk);
   promise.is_kept = chunk->is_delivered = True;
   set_thread_mark(tid, RAX, chunk->mark);
}

void deliver(Addr result) {
   ThreadId tid = VG_(get_running_tid)();
   Chunk *chunk = chunk_with_mark(promise.mark);
   if (!chunk || tid != promise.tid) {
      end_promise(tid);
      return;
   }
   promise_sp = VG_(get_SP)(tid);
   SizeT offset = result - promise.range.start;
   if (offset && offset >= promise.range.size)
      return;
   if (promise.is_touched)
      suspect_header(chunk);
   if (offset == 0 && !promise.is_kept)
      keep_promise(tid, chunk);
   else if (offset && offset <= LONGEST_HEADER && offset % sizeof(UInt) == 0)
      confirm_header(chunk, offset);
}

/* Notes an access to a watched end of the chunk. Each watched byte takes the slow path at most
   once. */
void note_access(Addr addr, SizeT size) {
   Bool is_in_front = range_holds(promise.front, addr, 1);
   if (!is_in_front && !range_holds(promise.back, addr, 1))
      return;
   Chunk *chunk = chunk_with_mark(promise.mark);
   if (!chunk || promise.is_kept) {
      promise.is_touched = True;
      stop_watching();
   } else if (is_in_front) {
      confirm_header(chunk, addr + size - promise.range.start);
      SizeT seen = promise.range.start + chunk->header_size - promise.front.start;
      seen = VG_MIN(seen, promise.front.size);
      holes_unwatch((Range){promise.front.start, seen});
      promise.front = (Range){promise.front.start + seen, promise.front.size - seen};
   } else {
      confirm_footer(chunk);
      holes_unwatch(promise.back);
      promise.back.size = 0;
   }
}

/* A copy of a chunk with a header has one too, as when a collector moves it. */
void note_string_operand(Addr addr) {
   static Addr previous;
   Addr start = promise.range.start;
   Addr other = addr == start ? previous : previous == start ? addr : start;
   previous = addr;
   Chunk *copy = other != start && promise.front.size ? chunk_with_mark(promise.mark) : NULL;
   const Chunk *source = copy ? chunk_at(other) : NULL;
   if (source && source->range.start == other) {
      copy->header = VG_MAX(copy->header, source->header);
      copy->header_size = VG_MAX(copy->header_size, source->header_size);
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

void note_opened(Range range, Bool is_defined) {
   if (is_defined)
      chunks_in(range, confirm_if_part, &range);
   if (!range_holds(range, promise.range.start, 1) && !range_holds(promise.range, range.start, 1))
      return;
   watch();
   if (is_defined)
      note_kept_bytes(range.size);
}

Header header_in(const Chunk *chunk) {
   Bool is_pending = chunk->mark == promise.mark && promise.is_touched;
   return is_pending ? VG_MAX(chunk->header, HEADER_POSSIBLE) : chunk->header;
}
