/* Checked writing for the string functions. One that faults may be run again from its start when
   the program's handler returns, so it touches every page before it changes the first byte. */
#pragma once

#include "services/strings/operand.h"

/* The most that move_bytes and fill_bytes do without a loop. */
#define SHORT_WRITE (4 * VECTOR)

/* Which end of what it wrote a function returns. */
typedef enum { START, END } Result;

void try_pages(Addr start, SizeT size, AccessKind kind);
void move_many_bytes(Addr to, Addr from, SizeT size);
void fill_many_bytes(Addr to, Vector pattern, SizeT size);
/* For a write that a fortified function refuses to make: reports it, if it is illegal. */
void refuse_write(Pointer to, SizeT size, UInt unit);
void overlap_found(const HChar *function, Addr to, Addr from, SizeT count);

/* Touches each page of the range. A range within one page needs none of that, since only its first
   access can fault. */
SPECIALISED void try_range(Addr start, SizeT size, AccessKind kind) {
   if (UNLIKELY(size > rest_of_page(start)))
      try_pages(start, size, kind);
}

/* Checks the write and touches its pages. Returns whether it is legal, so that an overrun into the
   source is not also reported as an overlap. */
SPECIALISED Bool prepare_write(Pointer to, SizeT size, UInt unit) {
   Bool legal = check_whole(to, size, unit, ACCESS_WRITE);
   try_range(to.addr, size, ACCESS_WRITE);
   return legal;
}

/* Runs a fortified function, such as __memcpy_chk, whose third argument is a count and whose fourth
   is the destination's size. */
SPECIALISED void if_count_fits(Registers *call, UInt unit, Service plain) {
   if (LIKELY(word_argument(call, 2) <= word_argument(call, 3)))
      plain(call);
   else
      refuse_write(argument(call, 0), size_argument(call, 2, unit), unit);
}

static inline Bool ranges_overlap(Addr a, SizeT a_size, Addr b, SizeT b_size) {
   return a_size > 0 && b_size > 0 && (a - b < b_size || b - a < a_size);
}

/* The ranges may overlap: all loads come before the first store. */
SPECIALISED void move_bytes(Addr to, Addr from, SizeT size) {
   if (size > SHORT_WRITE) {
      move_many_bytes(to, from, size);
   } else if (size >= VECTOR) {
      SizeT last = size - VECTOR, inner = smaller(last, VECTOR);
      Vector a = load_vector(from), b = load_vector(from + inner);
      Vector c = load_vector(from + last - inner), d = load_vector(from + last);
      store_vector(to, a);
      store_vector(to + inner, b);
      store_vector(to + last - inner, c);
      store_vector(to + last, d);
   } else if (size >= 4) {
      SizeT last = size - 4, inner = size / 8 * 4;
      UInt a = *(UnalignedUInt *)from, b = *(UnalignedUInt *)(from + inner);
      UInt c = *(UnalignedUInt *)(from + last - inner), d = *(UnalignedUInt *)(from + last);
      *(UnalignedUInt *)to = a;
      *(UnalignedUInt *)(to + inner) = b;
      *(UnalignedUInt *)(to + last - inner) = c;
      *(UnalignedUInt *)(to + last) = d;
   } else if (size > 0) {
      UChar a = *(UChar *)from, b = *(UChar *)(from + size / 2), c = *(UChar *)(from + size - 1);
      *(UChar *)to = a;
      *(UChar *)(to + size / 2) = b;
      *(UChar *)(to + size - 1) = c;
   }
}

SPECIALISED void fill_bytes(Addr to, Vector pattern, SizeT size) {
   if (size > SHORT_WRITE) {
      fill_many_bytes(to, pattern, size);
   } else if (size >= VECTOR) {
      SizeT last = size - VECTOR, inner = smaller(last, VECTOR);
      store_vector(to, pattern);
      store_vector(to + inner, pattern);
      store_vector(to + last - inner, pattern);
      store_vector(to + last, pattern);
   } else if (size >= 4) {
      SizeT last = size - 4, inner = size / 8 * 4;
      UInt word = _mm_cvtsi128_si32(pattern);
      *(UnalignedUInt *)to = *(UnalignedUInt *)(to + inner) = word;
      *(UnalignedUInt *)(to + last - inner) = *(UnalignedUInt *)(to + last) = word;
   } else if (size > 0) {
      UChar byte = _mm_cvtsi128_si32(pattern);
      *(UChar *)to = *(UChar *)(to + size / 2) = *(UChar *)(to + size - 1) = byte;
   }
}
