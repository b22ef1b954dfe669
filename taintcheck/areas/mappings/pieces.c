/* Keeps the pieces in one of the core's ordered sets. */
#include "areas/mappings/pieces.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"

static OSet *pieces;

/* A key is an address, and matches the piece that holds it. */
static Word compare(const void *key, const void *element) {
   Addr addr = *(const Addr *)key;
   Range range = ((const Piece *)element)->range;
   return addr < range.start ? -1 : addr >= end_of(range);
}

UInt piece_count(void) { return pieces ? VG_(OSetGen_Size)(pieces) : 0; }

Piece *piece_at(Addr addr) { return pieces ? VG_(OSetGen_Lookup)(pieces, &addr) : NULL; }

Piece *first_piece_in(Range range) {
   if (!piece_count())
      return NULL;
   VG_(OSetGen_ResetIterAt)(pieces, &range.start);
   Piece *piece = VG_(OSetGen_Next)(pieces);
   return piece && piece->range.start < end_of(range) ? piece : NULL;
}

void piece_add(Piece piece) {
   if (!pieces)
      pieces = VG_(OSetGen_Create)(offsetof(Piece, range.start), compare, VG_(malloc),
                                   "taintcheck.pieces", VG_(free));
   Piece *node = VG_(OSetGen_AllocNode)(pieces, sizeof *node);
   *node = piece;
   VG_(OSetGen_Insert)(pieces, node);
}

static Piece part_of(Piece piece, Addr start, Addr end) {
   piece.range = (Range){start, end - start};
   return piece;
}

void pieces_cut(Range range, void (*removed)(const Piece *part)) {
   for (const Piece *node; range.size && (node = first_piece_in(range));) {
      Piece old = *node;
      Addr start = VG_MAX(old.range.start, range.start);
      Addr end = VG_MIN(end_of(old.range), end_of(range));
      VG_(OSetGen_FreeNode)(pieces, VG_(OSetGen_Remove)(pieces, &start));
      if (old.range.start < start)
         piece_add(part_of(old, old.range.start, start));
      if (end < end_of(old.range))
         piece_add(part_of(old, end, end_of(old.range)));
      Piece part = part_of(old, start, end);
      removed(&part);
   }
}
