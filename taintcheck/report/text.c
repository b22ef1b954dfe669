/* Converts suppression files to UTF-8, filters XML output, and matches patterns. A file's
   byte-order mark gives its encoding. Without one, the zero bytes in its first character do,
   because a suppression file starts with an ASCII character. */
#include "report/text.h"

#define BYTE_ORDER_MARK 0xFEFFU
#define REPLACEMENT 0xFFFDU
#define DOS_END_OF_FILE 0x1A

typedef struct {
   unsigned width;
   bool is_big_endian;
} Encoding;

static uint32_t unit_at(const uint8_t *bytes, Encoding encoding) {
   uint32_t unit = 0;
   for (unsigned index = 0; index < encoding.width; index++)
      unit = unit << 8 | bytes[encoding.is_big_endian ? index : encoding.width - 1 - index];
   return unit;
}

static Encoding encoding_of(const uint8_t *bytes, size_t size) {
   static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
   for (size_t index = 0; index < sizeof wide / sizeof *wide; index++) {
      uint32_t first = size >= wide[index].width ? unit_at(bytes, wide[index]) : 0;
      if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
         return wide[index];
   }
   return (Encoding){1, false};
}

static size_t put_utf8(uint32_t code, char *out) {
   if (code < 0x80) {
      out[0] = (char)code;
      return 1;
   }
   size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
   for (size_t index = length - 1; index > 0; index--, code >>= 6)
      out[index] = (char)(0x80 | (code & 0x3F));
   out[0] = (char)(0xF00U >> length | code);
   return length;
}

static bool is_character(uint32_t code) { return code <= 0x10FFFF && code >> 11 != 0xD800 >> 11; }

static size_t transcode(const uint8_t *bytes, size_t size, Encoding encoding, char *text) {
   size_t length = 0;
   for (size_t at = 0; at + encoding.width <= size; at += encoding.width) {
      uint32_t code = unit_at(bytes + at, encoding);
      uint32_t next = encoding.width == 2 && at + 4 <= size ? unit_at(bytes + at + 2, encoding) : 0;
      if (code >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
         code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
         at += 2;
      }
      if (encoding.width == 1)
         text[length++] = (char)code;
      else
         length += put_utf8(is_character(code) ? code : REPLACEMENT, text + length);
   }
   text[length] = '\0';
   return length;
}

size_t text_decode(const uint8_t *bytes, size_t size, char *text) {
   size_t end = transcode(bytes, size, encoding_of(bytes, size), text);
   size_t length = 0;
   if (end && text[end - 1] == DOS_END_OF_FILE)
      end--;
   for (size_t at = 0; at < end; at++) {
      /* Joining files leaves byte-order marks in the middle. */
      if (text_after(text + at, "\xEF\xBB\xBF"))
         at += 2;
      else if (text[at] != '\r')
         text[length++] = text[at];
      else if (text[at + 1] != '\n')
         text[length++] = '\n';
   }
   text[length] = '\0';
   return length;
}

/* 0 for a byte that starts no sequence. */
static unsigned sequence_length(uint8_t lead) {
   return lead < 0x80   ? 1
          : lead < 0xC2 ? 0
          : lead < 0xE0 ? 2
          : lead < 0xF0 ? 3
          : lead < 0xF5 ? 4
                        : 0;
}

static uint32_t xml_character(const uint8_t *sequence, unsigned length) {
   static const uint32_t least[] = {0, ' ', 0x80, 0x800, 0x10000};
   uint32_t code = length == 1 ? sequence[0] : sequence[0] & 0x7FU >> length;
   for (unsigned index = 1; index < length; index++)
      code = code << 6 | (sequence[index] & 0x3F);
   bool is_blank = length == 1 && (code == '\t' || code == '\n' || code == '\r');
   bool is_allowed = code >= least[length] && is_character(code) && (code | 1) != 0xFFFF;
   return is_blank || is_allowed ? code : REPLACEMENT;
}

size_t xml_filter(XmlFilter *filter, uint8_t byte, char *out) {
   size_t written = 0;
   if (filter->count && (byte & 0xC0) != 0x80) {
      written = put_utf8(REPLACEMENT, out);
      filter->count = 0;
   }
   filter->held[filter->count++] = byte;
   unsigned length = sequence_length(filter->held[0]);
   if (filter->count < length)
      return written;
   filter->count = 0;
   return written +
          put_utf8(length ? xml_character(filter->held, length) : REPLACEMENT, out + written);
}

bool text_matches(const char *pattern, const char *text) {
   const char *after_star = NULL;
   const char *retry = NULL;
   while (*text) {
      if (*pattern == '*') {
         after_star = ++pattern;
         retry = text;
      } else if (*pattern == '?' || *pattern == *text) {
         pattern++, text++;
      } else if (after_star) {
         pattern = after_star;
         text = ++retry;
      } else {
         return false;
      }
   }
   while (*pattern == '*')
      pattern++;
   return !*pattern;
}
