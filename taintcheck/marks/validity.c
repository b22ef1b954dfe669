/* Fills, searches and copies the validity shadow. Like the other shadow, it is written only where
   it changes, since most of its pages are never needed. */
#include "marks/validity.h"

#include "base/pieces.h"
#include "marks/fresh_pages.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

enum { VECTOR = 16 };
/* From here on, the processor's string instruction beats a loop of vectors. */
enum { LONG_FILL = 512 };
/* From this size on, a system call is cheaper than a loop. */
#define BY_PAGES_FROM (256UL << 10)

static OriginFinder find_fresh_origin;

void validity_init(OriginFinder finder) { find_fresh_origin = finder; }

/* Four bytes share one origin, which is that of the latest unset byte to be stored there. */
static Origin *stored_origin(Addr addr) {
   return (Origin *)(ORIGINS_START + (addr & -sizeof(Origin)));
}

static UChar *stored_bits(Addr addr) { return (UChar *)(PARTS_START + addr); }

static SizeT within_program(Addr start, SizeT size) {
   return bytes_within((Range){0, HEAP_END}, start, size);
}

static inline void fill_states(Addr start, SizeT size, UChar state) {
   typedef UInt __attribute__((aligned(1))) FourBytes;
   UChar *to = validity_of(start);
   if (UNLIKELY(size >= LONG_FILL)) {
      __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(state) : "memory");
   } else if (size >= VECTOR) {
      __m128i states = _mm_set1_epi8((HChar)state);
      for (SizeT done = 0; done < size - VECTOR; done += VECTOR)
         _mm_storeu_si128((__m128i *)(to + done), states);
      _mm_storeu_si128((__m128i *)(to + size - VECTOR), states);
   } else if (size >= 4) {
      SizeT last = size - 4, inner = size / 8 * 4;
      *(FourBytes *)to = *(FourBytes *)(to + inner) = *(FourBytes *)(to + last - inner) =
         *(FourBytes *)(to + last) = state * 0x01010101U;
   } else if (size) {
      to[0] = to[size / 2] = to[size - 1] = state;
   }
}

SizeT count_set_bytes(Addr start, SizeT size) {
   SizeT checked = within_program(start, size), done = 0;
   while (done + 2UL * VECTOR <= checked &&
          !unset_among(states_at(start + done) | states_at(start + done + VECTOR)))
      done += 2UL * VECTOR;
   for (; done < checked; done += VECTOR) {
      UInt unset = unset_bytes_at(start + done, checked - done);
      if (UNLIKELY(unset))
         return done + __builtin_ctz(unset);
   }
   return size;
}

static void set_bytewise(Addr start, SizeT size) {
   enum { STRETCH = 512 };
   for (SizeT done = count_set_bytes(start, size); done < size;) {
      SizeT stretch = VG_MIN(size - done, STRETCH);
      fill_states(start + done, stretch, BYTE_IS_SET);
      done += stretch;
      done += count_set_bytes(start + done, size - done);
   }
}

/* The whole pages of a range that is larger than a page. */
static Range pages_within(Addr start, SizeT size) {
   return (Range){VG_PGROUNDUP(start), VG_PGROUNDDN(start + size) - VG_PGROUNDUP(start)};
}

void discard_validity(Addr start, SizeT size) {
   if (!zero_validity_pages((Range){start, size}))
      set_bytewise(start, size);
   discard_pages((Addr)stored_origin(start), size);
   discard_pages((Addr)stored_bits(start), size);
}

void make_set(Addr start, SizeT size) {
   size = within_program(start, size);
   if (LIKELY(size < BY_PAGES_FROM)) {
      set_bytewise(start, size);
      return;
   }
   Range pages = pages_within(start, size);
   set_bytewise(start, pages.start - start);
   discard_validity(pages.start, pages.size);
   set_bytewise(end_of(pages), start + size - end_of(pages));
}

void make_fresh(Addr start, SizeT size) {
   /* If there are no pages to be had, a larger range counts as set, and so stays free. */
   enum { LARGEST_FILLED = 64 << 20 };
   size = within_program(start, size);
   Range pages = pages_within(start, size);
   if (UNLIKELY(size >= BY_PAGES_FROM) && map_fresh_pages(pages)) {
      fill_states(start, pages.start - start, BYTE_IS_FRESH);
      fill_states(end_of(pages), start + size - end_of(pages), BYTE_IS_FRESH);
   } else if (LIKELY(size <= LARGEST_FILLED)) {
      fill_states(start, size, BYTE_IS_FRESH);
   }
}

void make_unset(Addr start, SizeT size, Origin origin) {
   size = within_program(start, size);
   fill_states(start, size, BYTE_IS_UNSET);
   if (!size)
      return;
   Origin *to = stored_origin(start), *end = stored_origin(start + size - 1) + 1;
   for (; end - to >= 4; to += 4)
      _mm_storeu_si128((__m128i *)to, _mm_set1_epi32((Int)origin));
   while (to < end)
      *to++ = origin;
}

UChar unset_bits_at(Addr addr) {
   UChar state = *validity_of(addr);
   return state == BYTE_IS_SET ? 0 : state == BYTE_IS_PARTLY_SET ? *stored_bits(addr) : 0xFF;
}

void put_unset_bits(Addr addr, UChar bits, Origin origin) {
   *validity_of(addr) = !bits ? BYTE_IS_SET : bits == 0xFF ? BYTE_IS_UNSET : BYTE_IS_PARTLY_SET;
   if (bits)
      *stored_origin(addr) = origin;
   if (bits && bits != 0xFF)
      *stored_bits(addr) = bits;
}

static inline __m128i are_equal(__m128i bytes, UChar value) {
   return _mm_cmpeq_epi8(bytes, _mm_set1_epi8((HChar)value));
}

static inline void get_bits_of_piece(Addr addr, SizeT width, UChar *bits) {
   __m128i states = load_piece((Addr)validity_of(addr), width);
   __m128i unset = are_equal(are_equal(states, BYTE_IS_SET), 0);
   __m128i is_partly_set = are_equal(states, BYTE_IS_PARTLY_SET);
   if (_mm_movemask_epi8(is_partly_set))
      unset &= ~is_partly_set | load_piece((Addr)stored_bits(addr), width);
   _mm_storeu_si128((__m128i *)bits, unset);
}

void get_unset_bits(Addr addr, SizeT size, UChar *bits) {
   get_bits_of_piece(addr, size, bits);
   if (UNLIKELY(size > VECTOR))
      get_bits_of_piece(addr + VECTOR, VECTOR, bits + VECTOR);
}

static inline void set_bits_of_piece(Addr addr, SizeT width, const UChar *bits, Origin origin) {
   enum { GROUP = sizeof(Origin) };
   __m128i unset = load_piece((Addr)bits, width);
   __m128i is_set = are_equal(unset, 0), is_unset = are_equal(unset, 0xFF);
   _Static_assert(BYTE_IS_PARTLY_SET - 1 == BYTE_IS_UNSET, "is_unset holds -1 for true");
   store_piece((Addr)validity_of(addr), width,
               ~is_set & _mm_add_epi8(_mm_set1_epi8(BYTE_IS_PARTLY_SET), is_unset));
   /* The stored bits of any other byte are never looked at, so all can be written. */
   if (_mm_movemask_epi8(is_set | is_unset) != 0xFFFF)
      store_piece((Addr)stored_bits(addr), width, unset);
   for (UInt rest = unset_among(unset) << addr % GROUP; rest;) {
      UInt group = __builtin_ctz(rest) / GROUP;
      stored_origin(addr)[group] = origin;
      rest &= ~(0xFU << group * GROUP);
   }
}

void set_unset_bits(Addr addr, SizeT size, const UChar *bits, Origin origin) {
   set_bits_of_piece(addr, size, bits, origin);
   if (UNLIKELY(size > VECTOR))
      set_bits_of_piece(addr + VECTOR, VECTOR, bits + VECTOR, origin);
}

/* The latest answer of find_fresh_origin, within one copy. */
typedef struct {
   Range range;
   Origin origin;
} KnownOrigin;

static inline Origin origin_with(KnownOrigin *known, Addr addr) {
   if (*validity_of(addr) != BYTE_IS_FRESH)
      return *stored_origin(addr);
   if (!range_holds(known->range, addr, 1))
      known->origin = find_fresh_origin(addr, &known->range);
   return known->origin;
}

Origin origin_at(Addr addr) {
   Range same;
   return *validity_of(addr) == BYTE_IS_FRESH ? find_fresh_origin(addr, &same)
                                              : *stored_origin(addr);
}

static void copy_piece_by_bytes(Addr to, Addr from, SizeT size, KnownOrigin *known) {
   UChar bits[VECTOR];
   Origin origins[VECTOR];
   for (UInt index = 0; index < size; index++) {
      bits[index] = unset_bits_at(from + index);
      origins[index] = bits[index] ? origin_with(known, from + index) : 0;
   }
   for (UInt index = 0; index < size; index++)
      put_unset_bits(to + index, bits[index], origins[index]);
}

/* Copies up to 16 bytes, and reads all of them before it writes any. */
static void copy_piece(Addr to, Addr from, SizeT size, KnownOrigin *known) {
   enum { GROUP = sizeof(Origin) };
   UInt unset = unset_bytes_at(from, size);
   __m128i states = states_at(from);
   if (!unset) {
      set_bytewise(to, size);
      return;
   }
   if (size == VECTOR && _mm_movemask_epi8(are_equal(states, BYTE_IS_FRESH)) == 0xFFFF) {
      Origin origin = origin_with(known, from);
      if (range_holds(known->range, from, VECTOR)) {
         fill_states(to, VECTOR, BYTE_IS_UNSET);
         _mm_storeu_si128((__m128i *)stored_origin(to), _mm_set1_epi32((Int)origin));
         *stored_origin(to + VECTOR - 1) = origin;
         return;
      }
   }
   if (_mm_movemask_epi8(are_equal(states, BYTE_IS_PARTLY_SET)) & unset) {
      copy_piece_by_bytes(to, from, size, known);
      return;
   }
   /* One origin for each group of four bytes of the copy that has an unset one. */
   struct {
      Addr to;
      Origin origin;
   } groups[VECTOR / GROUP + 1];
   UInt count = 0;
   for (UInt rest = unset; rest; count++) {
      UInt index = __builtin_ctz(rest);
      groups[count].to = to + index;
      groups[count].origin = origin_with(known, from + index);
      rest &= ~0U << (index + GROUP - (to + index) % GROUP);
   }
   while (count--)
      *stored_origin(groups[count].to) = groups[count].origin;
   UChar copied[VECTOR];
   _mm_storeu_si128((__m128i *)copied, _mm_min_epu8(states, _mm_set1_epi8(BYTE_IS_UNSET)));
   if (size == VECTOR)
      __builtin_memcpy(validity_of(to), copied, VECTOR);
   else
      for (UInt index = 0; index < size; index++)
         validity_of(to)[index] = copied[index];
}

static __attribute__((noinline)) void copy_by_pieces(Addr to, Addr from, SizeT size) {
   KnownOrigin known = {{0, 0}, 0};
   Bool goes_up = to - from >= size;
   for (SizeT done = 0; done < size; done += VECTOR) {
      SizeT piece = VG_MIN(size - done, VECTOR), offset = goes_up ? done : size - done - piece;
      copy_piece(to + offset, from + offset, piece, &known);
   }
}

/* For up to SHORT_RANGE bytes. Its loads are no wider than the range. A wider one would have to
   wait for the stores that generated code has just made. */
static inline Bool is_short_range_set(Addr start, SizeT size) {
   typedef ULong __attribute__((aligned(1))) Eight;
   typedef UInt __attribute__((aligned(1))) Four;
   const UChar *states = validity_of(start);
   if (size >= 8) {
      SizeT last = size - 8, inner = size > 16 ? 8 : 0;
      return !(*(Eight *)states | *(Eight *)(states + inner) | *(Eight *)(states + last - inner) |
               *(Eight *)(states + last));
   }
   if (size >= 4)
      return !(*(Four *)states | *(Four *)(states + size - 4));
   return !size || !(states[0] | states[size / 2] | states[size - 1]);
}

void copy_validity(Addr to, Addr from, SizeT size) {
   /* Generated code too writes the shadow of a short store without looking. */
   if (LIKELY(size <= SHORT_RANGE && is_short_range_set(from, size)))
      fill_states(to, size, BYTE_IS_SET);
   else if (is_all_set(from, size))
      make_set(to, size);
   else
      copy_by_pieces(to, from, size);
}

void move_validity(Addr to, Addr from, SizeT size) {
   KnownOrigin known = {{0, 0}, 0};
   for (SizeT done = 0; done < size; done += VECTOR) {
      SizeT set = count_set_bytes(from + done, size - done);
      if (set < BY_PAGES_FROM)
         fill_states(to + done, set, BYTE_IS_SET);
      else
         make_set(to + done, set);
      done += set;
      /* Naming the first block for a long stretch of fresh bytes would cost as much memory again.
       */
      Bool is_fresh = _mm_movemask_epi8(states_at(from + done)) == 0xFFFF;
      if (done < size && !(is_fresh && size >= BY_PAGES_FROM))
         copy_piece(to + done, from + done, VG_MIN(size - done, VECTOR), &known);
   }
}
