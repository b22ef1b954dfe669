/* The costly questions are asked only where a report would follow. */
#include "pools/strays.h"

#include "marks/history.h"
#include "pools/allocators.h"
#include "pools/handover.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

Mark just_freed;

typedef struct {
   Pointer pointer;
   SizeT size;
   const Chunk *own; /* NULL for a dead mark */
   const Chunk *hit; /* the first other chunk that the access reaches */
   SizeT legal;      /* the bytes before it */
} Stray;

static void stop_at(Chunk *chunk, void *context) {
   Stray *stray = context;
   const Chunk *own = stray->own;
   Addr entry = VG_MAX(chunk->range.start, stray->pointer.addr);
   if (!chunk->mark || !chunk->is_delivered || chunk->is_holder || !chunk->range.size)
      return;
   if (own && (range_holds(chunk->range, own->range.start, own->range.size) ||
               range_holds(own->range, entry, 1)))
      return;
   if (entry - stray->pointer.addr < stray->legal) {
      stray->legal = entry - stray->pointer.addr;
      stray->hit = chunk;
   }
}

/* A header that was filled in after the hand-over still gives itself away by the size in it: the
   whole chunk's with flags in the low bits, or that of the rest. Returns a bit for each field and
   way in which the chunk states its size. */
static UInt ways_of_stating_size(const Chunk *chunk) {
   enum { FIELDS = 4, FLAGS = 7, WAYS = 3 };
   const UInt *fields = (const UInt *)chunk->range.start;
   SizeT size = chunk->range.size;
   SizeT count = VG_MIN(size / sizeof *fields, FIELDS);
   if (!VG_(am_is_valid_for_client)(chunk->range.start, count * sizeof *fields, VKI_PROT_READ))
      return 0;
   UInt ways = 0;
   for (SizeT index = 0; index < count; index++) {
      SizeT field = fields[index];
      UInt fits = (field == size || (field & ~FLAGS) == size) | (field + 8 == size) << 1 |
                  (field + 16 == size) << 2;
      ways |= field ? fits << WAYS * index : 0;
   }
   return ways;
}

/* A constructor looks like a wrapper that writes a header, so it takes two chunks to convince. */
static Bool is_step_to_neighbour(const Stray *stray) {
   /* One access may take in a footer and the next header. Any other that starts in its own chunk
      has run off the end. */
   if (stray->legal && stray->size != 16 && stray->size != 32)
      return False;
   Header own = header_in(stray->own);
   Header other = header_in(stray->hit);
   return own == HEADER_CERTAIN || other == HEADER_CERTAIN || (own && other) ||
          (ways_of_stating_size(stray->own) & ways_of_stating_size(stray->hit));
}

static Bool is_in_header_or_footer(const Chunk *chunk, Addr addr) {
   SizeT offset = addr - chunk->range.start;
   return offset < chunk->header_size ||
          (chunk->has_footer && chunk->range.size - offset <= LONGEST_FOOTER);
}

/* A stale pointer still points to where its chunk was, and not at what is the allocator's. */
static Bool is_old_link(const Stray *stray) {
   if (is_in_header_or_footer(stray->hit, stray->pointer.addr))
      return True;
   const FreedBlock *freed = history_by_mark(stray->pointer.mark);
   return freed ? !range_holds(freed->range, stray->pointer.addr, 1) : is_within_allocator(NULL);
}

static Bool is_allocator_at_work(const Stray *stray) {
   if (!stray->own)
      return is_old_link(stray);
   return stray->own->has_read_records || is_step_to_neighbour(stray) ||
          is_within_allocator(stray->own);
}

/* The access has left its chunk, and reaches none of the program's. */
static void note_visit_to_records(Pointer pointer, Chunk *own, AccessKind kind) {
   if (!own) {
      if (kind == ACCESS_READ && pointer.mark != just_freed)
         discredit(pointer.mark);
   } else if (own->header && pointer.addr >= own->range.start + own->range.size) {
      discredit(pointer.mark);
   } else if (kind == ACCESS_READ && !range_holds(own->range, pointer.addr, 1)) {
      own->has_read_records = True;
   }
}

SizeT bytes_before_stray(Pointer pointer, Chunk *own, SizeT size, AccessKind kind) {
   Stray stray = {pointer, size, own, NULL, size};
   chunks_in((Range){pointer.addr, size}, stop_at, &stray);
   if (!stray.hit)
      note_visit_to_records(pointer, own, kind);
   else if (is_allocator_at_work(&stray))
      discredit(pointer.mark);
   else
      return stray.legal;
   return size;
}

void note_opener(Pointer pointer) {
   Chunk *own = chunk_with_mark(pointer.mark);
   if (own && !range_holds(own->range, pointer.addr, 1))
      own->has_read_records = True;
}
