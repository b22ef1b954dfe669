/* Reads numbers from untrusted bytes. Past the end, each read gives 0 and sets `failed`. */
#pragma once

#include "objects/cfi.h"

typedef struct {
   const UChar *next, *end;
   Bool failed;
} Cursor;

static inline Cursor cursor_over(Bytes bytes) { return (Cursor){bytes.start, bytes.end, False}; }

static inline Bool at_end(const Cursor *cursor) { return cursor->next >= cursor->end; }

static inline Bytes take_bytes(Cursor *cursor, ULong size) {
   const UChar *start = cursor->next;
   if (size > (ULong)(cursor->end - start)) {
      *cursor = (Cursor){cursor->end, cursor->end, True};
      return (Bytes){start, start};
   }
   cursor->next += size;
   return (Bytes){start, cursor->next};
}

static inline ULong take_unsigned(Cursor *cursor, UInt size) {
   Bytes bytes = take_bytes(cursor, size);
   ULong value = 0;
   while (bytes.end > bytes.start)
      value = value << 8 | *--bytes.end;
   return value;
}

static inline UChar take_byte(Cursor *cursor) { return (UChar)take_unsigned(cursor, 1); }

static inline Long take_signed(Cursor *cursor, UInt size) {
   UInt unused_bits = 64 - 8 * size;
   return (Long)(take_unsigned(cursor, size) << unused_bits) >> unused_bits;
}

static inline ULong take_leb128(Cursor *cursor, Bool is_signed) {
   ULong value = 0;
   for (UInt shift = 0; shift < 64; shift += 7) {
      UChar byte = take_byte(cursor);
      value |= (ULong)(byte & 0x7F) << shift;
      if (!(byte & 0x80))
         return is_signed && (byte & 0x40) ? value | ~0x7FULL << shift : value;
   }
   cursor->failed = True;
   return 0;
}

static inline ULong take_uleb(Cursor *cursor) { return take_leb128(cursor, False); }
static inline Long take_sleb(Cursor *cursor) { return (Long)take_leb128(cursor, True); }
