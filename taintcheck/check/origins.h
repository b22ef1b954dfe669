/* Where unset values come from. An Origin has its kind in the low two bits. The rest is the number
   of a call stack, which is a multiple of four, or else that of a local's cell. */
#pragma once

#include "marks/validity.h"
#include "report/facts.h"

typedef enum { FROM_FRAME, FROM_LOCAL, FROM_HEAP, FROM_REQUEST, ORIGIN_KINDS } OriginKind;

static inline Origin make_origin(OriginKind kind, UInt stack) { return stack | kind; }
static inline OriginKind kind_of_origin(Origin origin) { return origin % ORIGIN_KINDS; }

/* For a byte that an old frame has left fresh, and that now belongs to the C library or to no frame
   at all. It counts as set. */
#define LEFTOVER_ORIGIN ((Origin)FROM_HEAP)

void origins_init(void);

/* For memory that the program declares unset: a pool's chunk, or the range of a client request. */
void declare_unset(Range range, Origin origin);

void describe_origin(Origin origin, OriginFacts *facts);
