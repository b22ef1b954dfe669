/* Reads little-endian DWARF data. Past the end it yields zeros, and remembers that it failed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
   const uint8_t *next;
   size_t left;
   bool failed;
} Cursor;

/* Steps over `size` bytes, and returns a cursor for them alone. */
static inline Cursor take(Cursor *cursor, uint64_t size) {
   if (cursor->failed || size > cursor->left) {
      *cursor = (Cursor){.failed = true};
      return *cursor;
   }
   Cursor taken = {cursor->next, size, false};
   if (size > 0)
      cursor->next += size;
   cursor->left -= size;
   return taken;
}

static inline uint64_t take_fixed(Cursor *cursor, size_t size) {
   Cursor bytes = take(cursor, size);
   uint64_t value = 0;
   for (size_t i = 0; i < bytes.left && i < sizeof value; i++)
      value |= (uint64_t)bytes.next[i] << (8 * i);
   return value;
}

static inline uint64_t take_leb128(Cursor *cursor, bool is_signed) {
   uint64_t value = 0, byte = 0x80, shift = 0;
   for (; byte & 0x80; shift += 7) {
      byte = take_fixed(cursor, 1);
      if (shift < 64)
         value |= (byte & 0x7f) << shift;
   }
   return is_signed && (byte & 0x40) && shift < 64 ? value | UINT64_MAX << shift : value;
}

static inline uint64_t take_unsigned(Cursor *cursor) { return take_leb128(cursor, false); }
static inline int64_t take_signed(Cursor *cursor) { return (int64_t)take_leb128(cursor, true); }

static inline const char *take_string(Cursor *cursor) {
   size_t length = cursor->left ? strnlen((const char *)cursor->next, cursor->left) : 0;
   Cursor text = take(cursor, length + 1);
   return text.failed ? "" : (const char *)text.next;
}
