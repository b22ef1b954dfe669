/* The most recently unmapped pieces, kept so that a report can say where one was mapped and
   unmapped. Finding a stale pointer does not depend on it. */
#pragma once

#include "areas/mappings/pieces.h"

typedef struct {
   Mark mark;
   Range range;
   Making making;
   MappingCall call;
} Unmapped;

void note_unmapped(const Piece *part, MappingCall call);

/* The latest that had this mark and held this address, or NULL. NO_MARK and 0 match any. */
const Unmapped *find_unmapped(Mark mark, Addr addr);
