/* Encodings and small string tests. Needs neither the core nor a C library. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most that text_decode writes for `size` bytes. */
static inline size_t decoded_room(size_t size) { return 2 * size + 4; }

/* Turns a file's UTF-16 or UTF-32 into UTF-8, and copies any other bytes as they are. Every line
   ending becomes '\n' and byte-order marks go. Returns the length, not counting a final NUL. */
size_t text_decode(const uint8_t *bytes, size_t size, char *text);

/* Holds the first bytes of a UTF-8 sequence until the rest arrives. A filter starts out zeroed. */
typedef struct {
   uint8_t held[4];
   uint8_t count;
} XmlFilter;

#define MOST_XML_BYTES 6
/* Passes on one byte of a stream, with U+FFFD in place of whatever XML forbids as a character.
   Returns how many bytes it wrote. */
size_t xml_filter(XmlFilter *filter, uint8_t byte, char *out);

/* What follows `prefix` in `text`, or NULL if it does not start so. */
static inline const char *text_after(const char *text, const char *prefix) {
   while (*prefix && *text == *prefix)
      text++, prefix++;
   return *prefix ? NULL : text;
}

static inline bool text_equals(const char *text, const char *other) {
   const char *rest = text_after(text, other);
   return rest && !*rest;
}

/* As the core matches a frame: '*' stands for any text, and '?' for any byte. */
bool text_matches(const char *pattern, const char *text);
