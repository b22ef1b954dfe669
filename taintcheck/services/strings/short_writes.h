/* Copies and fills a few bytes together with both of their shadows, and with no call. Like those of
   short_reads.h, these give up on all that is unusual, and have then written nothing. */
#pragma once

#include "base/pieces.h"
#include "marks/shadow.h"
#include "services/strings/write.h"

/* A range as four pieces of one width, which may overlap. */
typedef struct {
   Vector first, second, third, last;
} Pieces;

/* `size` is from one to four times `width`. */
SPECIALISED Pieces load_pieces(Addr start, SizeT size, UInt width) {
   SizeT last = size - width, inner = smaller(last, width);
   return (Pieces){load_piece(start, width), load_piece(start + inner, width),
                   load_piece(start + last - inner, width), load_piece(start + last, width)};
}

SPECIALISED void store_pieces(Addr start, SizeT size, UInt width, Pieces pieces) {
   SizeT last = size - width, inner = smaller(last, width);
   store_piece(start, width, pieces.first);
   store_piece(start + inner, width, pieces.second);
   store_piece(start + last - inner, width, pieces.third);
   store_piece(start + last, width, pieces.last);
}

SPECIALISED Pieces four_of(Vector piece) { return (Pieces){piece, piece, piece, piece}; }

SPECIALISED Vector union_of(Pieces pieces) {
   return pieces.first | pieces.second | pieces.third | pieces.last;
}

static inline Bool is_blank(Vector bits) { return nul_bits(bits, NARROW) == 0xFFFF; }

/* The program's bytes go first, as only they can fault. Like the general way, this leaves a page of
   the marks' shadow alone if it has no mark and gets none. */
SPECIALISED void write_pieces(Addr to, SizeT size, UInt width, Pieces bytes, Pieces marks) {
   store_pieces(to, size, width, bytes);
   __asm__ volatile("" : : : "memory");
   if (!is_blank(union_of(marks) | union_of(load_pieces((Addr)shadow_of(to), size, width))))
      store_pieces((Addr)shadow_of(to), size, width, marks);
}

SPECIALISED void set_pieces(Addr start, SizeT size, UInt width) {
   store_pieces((Addr)validity_of(start), size, width, four_of(_mm_setzero_si128()));
}

SPECIALISED Bool are_pieces_set(Addr start, SizeT size, UInt width) {
   return is_blank(union_of(load_pieces((Addr)validity_of(start), size, width)));
}

SPECIALISED Bool copy_pieces(Addr to, Addr from, SizeT size, UInt width) {
   Bool has_validity = checks_values();
   if (has_validity && UNLIKELY(!are_pieces_set(from, size, width)))
      return False;
   write_pieces(to, size, width, load_pieces(from, size, width),
                load_pieces((Addr)shadow_of(from), size, width));
   if (has_validity && (size <= SHORT_RANGE || !are_pieces_set(to, size, width)))
      set_pieces(to, size, width);
   return True;
}

SPECIALISED Bool fill_pieces(Addr to, Vector pattern, SizeT size, UInt width) {
   write_pieces(to, size, width, four_of(pattern), four_of(_mm_setzero_si128()));
   if (checks_values() && !are_pieces_set(to, size, width))
      set_pieces(to, size, width);
   return True;
}

/* Within one page, only the first access can fault. */
static inline Bool is_short_and_legal(Pointer start, SizeT size) {
   return size - 1 < SHORT_WRITE && size <= rest_of_page(start.addr) &&
          is_plainly_legal(start, size);
}

/* The ranges may overlap. */
SPECIALISED Bool copy_short(Pointer to, Pointer from, SizeT size) {
   if (UNLIKELY(!is_short_and_legal(to, size) || !is_short_and_legal(from, size) ||
                after_shadow_copy))
      return False;
   return size > 32   ? copy_pieces(to.addr, from.addr, size, VECTOR)
          : size >= 8 ? copy_pieces(to.addr, from.addr, size, 8)
          : size >= 4 ? copy_pieces(to.addr, from.addr, size, 4)
                      : copy_pieces(to.addr, from.addr, size, 1);
}

SPECIALISED Bool fill_short(Pointer to, UChar character, SizeT size) {
   if (UNLIKELY(!is_short_and_legal(to, size)))
      return False;
   Vector pattern = repeated(character, NARROW);
   return size >= VECTOR ? fill_pieces(to.addr, pattern, size, VECTOR)
          : size >= 4    ? fill_pieces(to.addr, pattern, size, 4)
                         : fill_pieces(to.addr, pattern, size, 1);
}
