/* Small marks: the tags, 0 to N - 1, that areas get under --marks=N. */
#pragma once

#include "report/facts.h"

typedef UInt SmallMark;
/* Freed memory, and memory of no area. */
#define NO_SMALL_MARK (~0U)

typedef struct {
   Int count; /* 0 for unique marks */
   Int seed;
} SmallMarks;

extern SmallMarks small_marks;

/* A small mark that looks random, and is always the same for one key and seed. */
static inline SmallMark drawn_for(ULong key) {
   ULong bits = key + (small_marks.seed + 1ULL) * 0x9E3779B97F4A7C15ULL;
   for (UInt round = 0; round < 3; round++)
      bits = (bits ^ bits >> 31) * 0xD1342543DE82EF95ULL;
   return (bits >> 32) * small_marks.count >> 32;
}

/* The small marks that an area may not take. */
typedef struct {
   SmallMark below, above;
} Neighbours;

static inline Bool is_taken(Neighbours neighbours, SmallMark small) {
   return small == neighbours.below || small == neighbours.above;
}

static inline Bool leave_no_choice(Neighbours neighbours) {
   return small_marks.count == 2 && is_taken(neighbours, 0) && is_taken(neighbours, 1);
}

/* For an area of any kind, live or dead. */
SmallMark small_mark_of(const AreaFacts *area);

/* Whether two live areas, not both heap blocks, overlap or have only padding between them. */
Bool are_side_by_side(const AreaFacts *one, const AreaFacts *other);
