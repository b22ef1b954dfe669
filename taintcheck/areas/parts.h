/* Areas that are cut from a block, a variable or a mapping: a member of a struct, or the elements
   of a container. That block is their whole, however deep they nest, and they end with it. A stale
   pointer to a part is reported as one to its whole. */
#pragma once

#include "marks/table.h"

typedef struct Part {
   struct Part *next; /* these two are the hash table's */
   UWord key;
   Mark mark, whole;
   Addr start;
   UWord shape;       /* for the module that owns it; tells apart those with one start */
   UInt older, newer; /* their numbers, in the list of its whole's parts; or 0 */
} Part;

#define MOST_PARTS (1U << 26)

/* The owner's flag for a part whose pointers are mixed freely with those of its whole. The distance
   between two of them has no mark. */
#define ENTRY_STANDS_FOR_WHOLE (4U << ENTRY_OWNER_SHIFT)

/* Whether a part may be cut from the area with that mark: only if the mark covers all of it, so
   that no error is hidden. This binds a guess. */
Bool may_cut_part(Mark mark, Range range);

/* Each returns NULL if there is none. */
Part *part_at(Mark whole, Addr start, UWord shape);
Part *live_part(Mark mark, AreaKind kind);

/* `may_end_early` says that part_end may be called for it. NULL if there are too many. */
Part *part_begin(AreaKind kind, Mark whole, Range range, UWord shape, Bool may_end_early);
void part_end(Part *part);

/* From 1 to MOST_PARTS, for an owner's own table. */
static inline UInt number_of_part(const Part *part) { return info_of(part->mark)->detail; }

/* How many parts the whole has ever had, and how many of any are live. */
UInt parts_made_of(Mark whole);
extern UInt live_parts;

/* Whether the distance between pointers with these two marks is a plain number. */
Bool are_of_one_whole(Mark one, Mark other);
