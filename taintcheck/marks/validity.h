/* The validity shadow: one byte for each of the program's, which says whether that byte has been
   set. Zero means set, so that generated code needs one compare for a load and one store for a
   store. What is known about an unset byte lies in two more tables, which few pages ever use. */
#pragma once

#include "base/range.h"
#include "marks/address_space.h"

#include "pub_tool_libcbase.h"

#include <emmintrin.h>

/* Where an unset value comes from; see check/origins.h. 0 if that is not known. */
typedef UInt Origin;

enum {
   BYTE_IS_SET,
   BYTE_IS_UNSET,      /* its origin is in the table */
   BYTE_IS_PARTLY_SET, /* and so are its unset bits */
   /* Not written since its block or frame was made. Its address tells its origin, so a new block or
      frame needs nothing but this fill. */
   BYTE_IS_FRESH = 0xFF,
};

static inline UChar *validity_of(Addr addr) { return (UChar *)(addr + VALIDITY_START); }

static inline __m128i states_at(Addr addr) { return _mm_loadu_si128((__m128i *)validity_of(addr)); }

/* One bit for each state but BYTE_IS_SET. */
static inline UInt unset_among(__m128i states) {
   return _mm_movemask_epi8(_mm_cmpeq_epi8(states, _mm_setzero_si128())) ^ 0xFFFF;
}

/* One bit for each of up to 16 bytes that is not set. */
static inline UInt unset_bytes_at(Addr addr, SizeT size) {
   return unset_among(states_at(addr)) & ((1U << VG_MIN(size, sizeof(__m128i))) - 1);
}

/* Gives the origin of the fresh byte at `addr`, and a range around it that has the same. */
typedef Origin (*OriginFinder)(Addr addr, Range *same);
void validity_init(OriginFinder finder);

/* These three ignore what lies above the program's memory. */
void make_set(Addr start, SizeT size);
void make_fresh(Addr start, SizeT size);
void make_unset(Addr start, SizeT size, Origin origin);

/* For whole pages that hold nothing any more. It also gives their memory back. */
void discard_validity(Addr start, SizeT size);

/* How many bytes from `start` on are set, up to the first that is not, or `size`. */
SizeT count_set_bytes(Addr start, SizeT size);

static inline Bool is_all_set(Addr start, SizeT size) {
   return count_set_bytes(start, size) == size;
}

/* A 1 for each bit that is not set, as in Memcheck's validity bits. */
UChar unset_bits_at(Addr addr);
void put_unset_bits(Addr addr, UChar bits, Origin origin);

/* The same for the bytes of one load or store, whose size is a power of two up to SHORT_RANGE.
   `bits` has room for that many. */
enum { SHORT_RANGE = 32 };
void get_unset_bits(Addr addr, SizeT size, UChar *bits);
void set_unset_bits(Addr addr, SizeT size, const UChar *bits, Origin origin);

/* For a byte that is not set. */
Origin origin_at(Addr addr);

/* The ranges may overlap. */
void copy_validity(Addr to, Addr from, SizeT size);
/* For realloc: the new block is fresh already, and stays so where the old one was. */
void move_validity(Addr to, Addr from, SizeT size);
