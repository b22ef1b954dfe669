/* Reads little-endian numbers from untrusted bytes. Past the end, each read gives 0 and sets
   `failed`. It needs neither the core nor a C library. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
   const uint8_t *start, *end;
} Bytes;

typedef struct {
   const uint8_t *next, *end;
   bool failed;
} Cursor;

static inline Cursor cursor_over(Bytes bytes) { return (Cursor){bytes.start, bytes.end, false}; }

static inline size_t bytes_left(const Cursor *cursor) { return cursor->end - cursor->next; }

static inline bool at_end(const Cursor *cursor) { return cursor->next >= cursor->end; }

/* Steps over `size` bytes, and returns a cursor for them alone. */
static inline Cursor take(Cursor *cursor, uint64_t size) {
   const uint8_t *start = cursor->next;
   if (cursor->failed || size > bytes_left(cursor))
      return *cursor = (Cursor){cursor->end, cursor->end, true};
   if (size > 0)
      cursor->next += size;
   return (Cursor){start, cursor->next, false};
}

static inline Bytes take_bytes(Cursor *cursor, uint64_t size) {
   Cursor taken = take(cursor, size);
   return (Bytes){taken.next, taken.end};
}

static inline uint64_t take_unsigned(Cursor *cursor, size_t size) {
   uint64_t value = 0;
   for (Bytes bytes = take_bytes(cursor, size); bytes.end > bytes.start;)
      value = value << 8 | *--bytes.end;
   return value;
}

static inline uint8_t take_byte(Cursor *cursor) { return (uint8_t)take_unsigned(cursor, 1); }

static inline int64_t take_signed(Cursor *cursor, size_t size) {
   size_t unused_bits = 64 - 8 * size;
   return (int64_t)(take_unsigned(cursor, size) << unused_bits) >> unused_bits;
}

static inline uint64_t take_leb128(Cursor *cursor, bool is_signed) {
   uint64_t value = 0;
   for (unsigned shift = 0; shift < 64; shift += 7) {
      uint8_t byte = take_byte(cursor);
      value |= (uint64_t)(byte & 0x7F) << shift;
      if (!(byte & 0x80))
         return is_signed && (byte & 0x40) ? value | ~0x7FULL << shift : value;
   }
   cursor->failed = true;
   return 0;
}

static inline uint64_t take_uleb(Cursor *cursor) { return take_leb128(cursor, false); }
static inline int64_t take_sleb(Cursor *cursor) { return (int64_t)take_leb128(cursor, true); }

static inline const char *take_string(Cursor *cursor) {
   const char *text = (const char *)cursor->next;
   while (take_byte(cursor) != 0)
      continue;
   return cursor->failed ? "" : text;
}
