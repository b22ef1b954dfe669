/* The parts of the string functions' writes that are not inlined: long copies and fills, and
   reports. */
#include "services/strings/write.h"

#include "report/errors.h"

#include "pub_tool_threadstate.h"

/* From here on, the processor's string instructions beat a loop of vectors. */
#define LONG_WRITE 1024

void try_pages(Addr start, SizeT size, AccessKind kind) {
   for (SizeT at = 0; at < size; at += rest_of_page(start + at)) {
      volatile UChar *byte = (UChar *)(start + at);
      if (kind == ACCESS_WRITE) /* As one instruction, it costs a fresh page one fault, not two. */
         __asm__ volatile("orb $0, %0" : "+m"(*byte) : : "cc", "memory");
      else
         __asm__ volatile("testb $0, %0" : : "m"(*byte) : "cc", "memory");
   }
}

SPECIALISED void move_two_vectors(Addr to, Addr from) {
   Vector low = load_vector(from), high = load_vector(from + VECTOR);
   store_vector(to, low);
   store_vector(to + VECTOR, high);
}

/* The loops move 32 bytes at a time and leave a remainder. That is loaded first, because they may
   overwrite it. */
void move_many_bytes(Addr to, Addr from, SizeT size) {
   if (size >= LONG_WRITE && !ranges_overlap(to, size, from, size)) {
      __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
      return;
   }
   const SizeT step = 2 * VECTOR;
   Bool upwards = to - from >= size;
   SizeT remainder = upwards ? size - step : 0;
   Vector low = load_vector(from + remainder), high = load_vector(from + remainder + VECTOR);
   if (upwards)
      for (SizeT at = 0; at < remainder; at += step)
         move_two_vectors(to + at, from + at);
   else
      for (SizeT end = size; end > step; end -= step)
         move_two_vectors(to + end - step, from + end - step);
   store_vector(to + remainder, low);
   store_vector(to + remainder + VECTOR, high);
}

void fill_many_bytes(Addr to, Vector pattern, SizeT size) {
   const SizeT step = 2 * VECTOR;
   store_vector(to + size - step, pattern);
   store_vector(to + size - VECTOR, pattern);
   if (size >= LONG_WRITE) {
      SizeT words = size / sizeof(ULong);
      __asm__ volatile("rep stosq"
                       : "+D"(to), "+c"(words)
                       : "a"(_mm_cvtsi128_si64(pattern))
                       : "memory");
      return;
   }
   for (SizeT at = 0; at < size - step; at += step) {
      store_vector(to + at, pattern);
      store_vector(to + at + VECTOR, pattern);
   }
}

/* The program must end in glibc's abort, as it does natively. Checking all of an absurd size would
   raise SIGSEGV instead, so this checks only up to the first character that may be illegal. */
void refuse_write(Pointer to, SizeT size, UInt unit) {
   SizeT reach = reach_of(to, unit);
   if (reach < size)
      access_check_range(to, reach + unit, unit, ACCESS_WRITE);
}

void overlap_found(const HChar *function, Addr to, Addr from, SizeT count) {
   report_overlap(VG_(get_running_tid)(), function, to, from, count);
}
