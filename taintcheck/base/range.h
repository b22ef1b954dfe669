/* A range of addresses, and tests on it that are safe from overflow. */
#pragma once

#include "pub_tool_basics.h"

typedef struct {
   Addr start;
   SizeT size;
} Range;

static inline Addr end_of(Range range) { return range.start + range.size; }

static inline Bool range_holds(Range range, Addr addr, SizeT size) {
   return addr - range.start <= range.size && size <= range.size - (addr - range.start);
}

/* The shortest range that holds both. */
static inline Range span_of(Range one, Range other) {
   Addr start = one.start < other.start ? one.start : other.start;
   return (Range){start, (end_of(one) > end_of(other) ? end_of(one) : end_of(other)) - start};
}

/* How many of the `size` bytes from `addr` on lie in the range, up to the first that does not. */
static inline SizeT bytes_within(Range range, Addr addr, SizeT size) {
   SizeT offset = addr - range.start;
   return offset >= range.size ? 0 : size < range.size - offset ? size : range.size - offset;
}
