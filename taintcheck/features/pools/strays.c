/* Decides whether an access that reaches from one chunk into another is the custom allocator's own
   work. */
#include "features/pools/strays.h"

#include "features/pools/allocators.h"
#include "features/pools/handover.h"
#include "marks/history.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_vki.h"

Mark just_freed;

typedef struct {
   Access access;    /* first, so that a rule can get from it to the rest */
   const Chunk *own; /* NULL for a dead mark */
   const Chunk *hit; /* the first other chunk that the access reaches */
   SizeT legal;      /* the bytes before it */
} Stray;

static void stop_at(Chunk *chunk, void *context) {
   Stray *stray = context;
   const Chunk *own = stray->own;
   Addr entry = VG_MAX(chunk->range.start, stray->access.pointer.addr);
   if (!chunk->mark || !chunk->is_delivered || chunk->is_holder || !chunk->range.size)
      return;
   if (own && (range_holds(chunk->range, own->range.start, own->range.size) ||
               range_holds(own->range, entry, 1)))
      return;
   if (entry - stray->access.pointer.addr < stray->legal) {
      stray->legal = entry - stray->access.pointer.addr;
      stray->hit = chunk;
   }
}

/* Recognises a header that was filled in after the allocator returned, by the chunk's size in it:
   either the whole size, perhaps with flags in the low bits, or the size after the header. Returns
   a bit for each field and way in which the chunk states its size. */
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

/* A constructor that fills a new chunk looks just like a wrapper that writes a header. So a header
   that is only suspected counts if both chunks seem to have one. */
Bool is_step_to_neighbour(Access *access) {
   const Stray *stray = (const Stray *)access;
   /* One access of 16 or 32 bytes may cover a footer and the next header. Any other access that
      starts in its own chunk is an overrun. */
   if (stray->legal && stray->access.size != 16 && stray->access.size != 32)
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

/* A stale pointer of the program's points into its freed chunk. One that points elsewhere, or at a
   header, is a link in the allocator's own lists. */
Bool is_old_link(Access *access) {
   const Stray *stray = (const Stray *)access;
   if (is_in_header_or_footer(stray->hit, stray->access.pointer.addr))
      return True;
   const FreedBlock *freed = history_by_mark(stray->access.pointer.mark);
   return freed ? !range_holds(freed->range, stray->access.pointer.addr, 1)
                : is_within_allocator(NULL);
}

Bool has_read_records(Access *access) { return ((const Stray *)access)->own->has_read_records; }

Bool is_allocator_running(Access *access) {
   return is_within_allocator(((const Stray *)access)->own);
}

static Bool is_allocator_at_work(Stray *stray) {
   Access *access = &stray->access;
   if (!stray->own)
      return is_allowed(is_old_link, access);
   return is_allowed(has_read_records, access) || is_allowed(is_step_to_neighbour, access) ||
          is_allowed(is_allocator_running, access);
}

/* For an access that has left its chunk but reaches no other, and so touches the allocator's own
   data. */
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
   Stray stray = {{.pointer = pointer, .size = size, .kind = kind}, own, NULL, size};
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
