/* strcpy, strcat and the other string copies, which clear the marks of what they write. An
   overlapping copy is reported, and then done as memmove would do it. `room` is the destination's
   size as passed to a fortified function, such as __strcpy_chk. */
#include "marks/shadow.h"
#include "services/strings/functions.h"
#include "services/strings/write.h"

typedef struct {
   const HChar *name;
   UInt unit;
   Result result;
   /* Whether the third argument limits how much of the source is read. */
   Bool counted;
} Function;

SPECIALISED SizeT source_limit(const Registers *call, Function function) {
   return function.counted ? size_argument(call, 2, function.unit) : NO_LIMIT;
}

/* Writes `size` bytes: the first `text` of the source, and then zeros. */
SPECIALISED void write_string(Registers *call, Function function, Pointer to, SizeT text,
                              SizeT size) {
   Addr from = word_argument(call, 1);
   SizeT read = smaller(text + function.unit, source_limit(call, function));
   /* For strcat, the string that is already in the destination counts towards an overlap too. */
   Addr start = word_argument(call, 0);
   if (prepare_write(to, size, function.unit) &&
       UNLIKELY(ranges_overlap(start, to.addr - start + size, from, read)))
      overlap_found(function.name, word_argument(call, 0), from,
                    function.counted ? word_argument(call, 2) : 0);
   move_bytes(to.addr, from, text);
   fill_bytes(to.addr + text, _mm_setzero_si128(), size - text);
   /* A character may have some unset bits, and still be no NUL. */
   if (UNLIKELY(may_have_unset(from, text))) {
      shadow_copy(to.addr, from, text);
      shadow_clear(to.addr + text, size - text);
   } else {
      shadow_clear(to.addr, size);
   }
   return_pointer(call, function.result == END ? at_offset(to, text) : argument(call, 0));
}

/* Puts the source and one terminator at `offset` in the destination. */
SPECIALISED void copy_at(Registers *call, Function function, SizeT offset, SizeT room) {
   Pointer to = at_offset(argument(call, 0), offset);
   SizeT text = string_size(argument(call, 1), source_limit(call, function), function.unit);
   SizeT size = text + function.unit;
   if (LIKELY(offset + size <= room)) {
      write_string(call, function, to, text, size);
   } else {
      refuse_write(to, size, function.unit);
      return_null(call);
   }
}

SPECIALISED void copy(Registers *call, const HChar *name, UInt unit, Result result, SizeT room) {
   copy_at(call, (Function){name, unit, result, False}, 0, room);
}

SPECIALISED void append(Registers *call, const HChar *name, UInt unit, Bool counted, SizeT room) {
   SizeT offset = string_size(argument(call, 0), NO_LIMIT, unit);
   copy_at(call, (Function){name, unit, START, counted}, offset, room);
}

SPECIALISED void copy_padded(Registers *call, const HChar *name, UInt unit, Result result) {
   SizeT size = size_argument(call, 2, unit);
   SizeT text = string_size(argument(call, 1), size, unit);
   write_string(call, (Function){name, unit, result, True}, argument(call, 0), text, size);
}

void serve_strcpy(Registers *call) { copy(call, "strcpy", NARROW, START, NO_LIMIT); }
void serve_stpcpy(Registers *call) { copy(call, "stpcpy", NARROW, END, NO_LIMIT); }
void serve_wcscpy(Registers *call) { copy(call, "wcscpy", WIDE, START, NO_LIMIT); }
void serve_wcpcpy(Registers *call) { copy(call, "wcpcpy", WIDE, END, NO_LIMIT); }
void serve_strcat(Registers *call) { append(call, "strcat", NARROW, False, NO_LIMIT); }
void serve_wcscat(Registers *call) { append(call, "wcscat", WIDE, False, NO_LIMIT); }
void serve_strncat(Registers *call) { append(call, "strncat", NARROW, True, NO_LIMIT); }
void serve_wcsncat(Registers *call) { append(call, "wcsncat", WIDE, True, NO_LIMIT); }
void serve_strncpy(Registers *call) { copy_padded(call, "strncpy", NARROW, START); }
void serve_stpncpy(Registers *call) { copy_padded(call, "stpncpy", NARROW, END); }
void serve_wcsncpy(Registers *call) { copy_padded(call, "wcsncpy", WIDE, START); }
void serve_wcpncpy(Registers *call) { copy_padded(call, "wcpncpy", WIDE, END); }

void serve___strncpy_chk(Registers *call) { if_count_fits(call, NARROW, serve_strncpy); }
void serve___stpncpy_chk(Registers *call) { if_count_fits(call, NARROW, serve_stpncpy); }
void serve___wcsncpy_chk(Registers *call) { if_count_fits(call, WIDE, serve_wcsncpy); }
void serve___wcpncpy_chk(Registers *call) { if_count_fits(call, WIDE, serve_wcpncpy); }

void serve___strcpy_chk(Registers *call) {
   copy(call, "strcpy", NARROW, START, size_argument(call, 2, NARROW));
}
void serve___stpcpy_chk(Registers *call) {
   copy(call, "stpcpy", NARROW, END, size_argument(call, 2, NARROW));
}
void serve___wcscpy_chk(Registers *call) {
   copy(call, "wcscpy", WIDE, START, size_argument(call, 2, WIDE));
}
void serve___wcpcpy_chk(Registers *call) {
   copy(call, "wcpcpy", WIDE, END, size_argument(call, 2, WIDE));
}
void serve___strcat_chk(Registers *call) {
   append(call, "strcat", NARROW, False, size_argument(call, 2, NARROW));
}
void serve___wcscat_chk(Registers *call) {
   append(call, "wcscat", WIDE, False, size_argument(call, 2, WIDE));
}
void serve___strncat_chk(Registers *call) {
   append(call, "strncat", NARROW, True, size_argument(call, 3, NARROW));
}
void serve___wcsncat_chk(Registers *call) {
   append(call, "wcsncat", WIDE, True, size_argument(call, 3, WIDE));
}
