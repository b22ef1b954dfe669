/* Clears and copies ranges of the shadow. Most of the shadow has never been written, and a write
   would cost a page of memory, so these functions write only what differs. */
#include "marks/shadow.h"
#include "base/options.h"
#include "marks/validity.h"

#include "base/loose_word.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

#include <emmintrin.h>

/* From this size on, a system call is cheaper than reading the range. */
#define DISCARD_FROM (256UL << 10)

static inline Bool are_equal(__m128i a, __m128i b) {
   return _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) == 0xFFFF;
}

static inline void update_vector(UChar *to, __m128i marks) {
   if (!are_equal(_mm_loadu_si128((const __m128i *)to), marks))
      _mm_storeu_si128((__m128i *)to, marks);
}

static inline void update_word(UChar *to, ULong marks) {
   if (*(LooseWord *)to != marks)
      *(LooseWord *)to = marks;
}

static inline void update_byte(UChar *to, UChar marks) {
   if (*to != marks)
      *to = marks;
}

static inline __m128i vector_at(const UChar *from) {
   return _mm_loadu_si128((const __m128i *)from);
}

static void clear_bytes(UChar *to, SizeT size) {
   if (size >= 16) {
      for (SizeT done = 0; done < size - 16; done += 16)
         update_vector(to + done, _mm_setzero_si128());
      update_vector(to + size - 16, _mm_setzero_si128());
   } else if (size >= 8) {
      update_word(to, 0);
      update_word(to + size - 8, 0);
   } else {
      for (SizeT done = 0; done < size; done++)
         update_byte(to + done, 0);
   }
}

void shadow_clear(Addr start, SizeT size) {
   if (UNLIKELY(start >= HEAP_END))
      return;
   if (checks_values())
      make_set(start, size);
   Addr from = (Addr)shadow_of(start);
   Addr end = from + VG_MIN(size, HEAP_END - start);
   if (UNLIKELY(end - from >= DISCARD_FROM)) {
      clear_bytes((UChar *)from, VG_PGROUNDUP(from) - from);
      discard_pages(VG_PGROUNDUP(from), VG_PGROUNDDN(end) - VG_PGROUNDUP(from));
      from = VG_PGROUNDDN(end);
   }
   clear_bytes((UChar *)from, end - from);
}

static inline void update_pair(UChar *to, const UChar *from) {
   __m128i low = vector_at(from), high = vector_at(from + 16);
   if (!are_equal((low ^ vector_at(to)) | (high ^ vector_at(to + 16)), _mm_setzero_si128())) {
      _mm_storeu_si128((__m128i *)to, low);
      _mm_storeu_si128((__m128i *)(to + 16), high);
   }
}

/* The loops leave a remainder at one end. That is loaded first, because they may overwrite it. */
static void copy_many(UChar *to, const UChar *from, SizeT size) {
   Bool upwards = (Addr)to - (Addr)from >= size;
   SizeT remainder = upwards ? size - 32 : 0;
   __m128i low = vector_at(from + remainder), high = vector_at(from + remainder + 16);
   if (upwards)
      for (SizeT done = 0; done < remainder; done += 32)
         update_pair(to + done, from + done);
   else
      for (SizeT end = size; end > 32; end -= 32)
         update_pair(to + end - 32, from + end - 32);
   update_vector(to + remainder, low);
   update_vector(to + remainder + 16, high);
}

static void copy_few(UChar *to, const UChar *from, SizeT size) {
   if (size >= 16) {
      __m128i first = vector_at(from), last = vector_at(from + size - 16);
      update_vector(to, first);
      update_vector(to + size - 16, last);
   } else if (size >= 8) {
      ULong first = *(const LooseWord *)from, last = *(const LooseWord *)(from + size - 8);
      update_word(to, first);
      update_word(to + size - 8, last);
   } else if (to < from) {
      for (SizeT done = 0; done < size; done++)
         update_byte(to + done, from[done]);
   } else {
      while (size--)
         update_byte(to + size, from[size]);
   }
}

void (*after_shadow_copy)(Addr to, SizeT size);

void copy_marks(Addr to, Addr from, SizeT size) {
   if (size > 32)
      copy_many(shadow_of(to), shadow_of(from), size);
   else
      copy_few(shadow_of(to), shadow_of(from), size);
}

void shadow_copy(Addr to, Addr from, SizeT size) {
   copy_marks(to, from, size);
   if (checks_values())
      copy_validity(to, from, size);
   if (UNLIKELY(after_shadow_copy))
      after_shadow_copy(to, size);
}

void shadow_move_pages(Addr to, Addr from, SizeT size) {
   /* Copying reads every page, but mremap leaves the kernel with more mappings to keep. So only a
      huge range is moved, and all of that then counts as set. */
   enum { MOVED_FROM = 1 << 28 };
   if (size < MOVED_FROM || !move_own_pages((Addr)shadow_of(to), (Addr)shadow_of(from), size))
      shadow_copy(to, from, size);
   else if (checks_values())
      make_set(to, size);
}
