/* The areas of memory that the program has mapped by itself.

   Such an area is the set of pieces that share a mark, and may have holes. But an entry of the mark
   table has one extent. So that extent is a window: a stretch that the mark may surely reach. An
   access outside the window takes the slow path, which moves the window if the access is legal. */
#pragma once

#include "areas/mappings/pieces.h"

typedef struct MappedArea {
   MarkPool pool; /* of its own, so that the entry stays untouched until the record is reused */
   Mark mark;
   Range hull; /* spans all that it has ever had */
   SizeT size; /* of its pieces together */
   Making making;
   /* Any mapping's pointer may reach it, even one that has ended: the program has chosen its
      address, or may have joined it to a neighbour. */
   Bool is_open;
   /* The program has chosen its address from a number with no mark, so its pointers may be meant
      for any other mapping too. */
   Bool has_unknown_base;
   Bool is_roaming; /* its window takes in another area's pieces */
   UInt window_moves;
   struct MappedArea *next_ended, *next_roaming;
   Bool is_listed_as_ended;
} MappedArea;

/* Records new memory, and returns its mark. `wanted` is the address that the program has asked for,
   with its mark. If the program got it, the memory may continue or overlay an earlier area. */
Mark mapping_begin(Making making, Pointer wanted);
/* The range is unmapped, by that call. */
void mappings_cut(Range range, MappingCall call);

/* NULL for any 64 bits but a mapping's mark, and for a mark that has ended long ago. */
MappedArea *mapped_area_of(Mark mark);

/* The stretch around an access that the mark's own pieces fill; with `takes_others`, together with
   those of other areas that it may reach. Empty if the access starts in neither. */
Range stretch_around(Mark mark, Range access, Bool takes_others);
/* Makes such a stretch the window. Returns the mark to use for it: the same one, even if it had
   ended, unless that was long ago. */
Mark move_window(Mark mark, Range stretch, Bool takes_others);
