/* Builds and escapes strings. Names, arguments and source are the checked project's, so they may
   hold any byte. */
#include "suite/base/strings.h"

#include "suite/base/memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define REPLACEMENT "\xEF\xBF\xBD"

char *copy(const char *text) { return must(strdup(text)); }

char *format(const char *pattern, ...) {
   va_list arguments;
   char *text = NULL;
   va_start(arguments, pattern);
   int length = vasprintf(&text, pattern, arguments);
   va_end(arguments);
   return must(length < 0 ? NULL : text);
}

bool matches_any(const char *const *patterns, size_t count, const char *text) {
   for (size_t index = 0; index < count; index++)
      if (text_matches(patterns[index], text))
         return true;
   return false;
}

FILE *open_string(StringStream *string) {
   return string->stream = must(open_memstream(&string->text, &string->size));
}

char *close_string(StringStream *string) {
   return must(fclose(string->stream) == 0 ? string->text : NULL);
}

/* XML allows these, but a terminal obeys them: DEL, the controls from U+0080, and those that turn
   the direction of the text round. Returns the character's length, or 0 for any other. */
static size_t length_of_control(const unsigned char *text) {
   if (text[0] == '\n' || text[0] == '\r' || text[0] == 0x7F)
      return 1;
   if (text[0] == 0xC2 && text[1] < 0xA0)
      return 2;
   bool turns_text = text[0] == 0xE2 && ((text[1] == 0x80 && text[2] >= 0xAA && text[2] <= 0xAE) ||
                                         (text[1] == 0x81 && text[2] >= 0xA6 && text[2] <= 0xA9));
   return turns_text ? 3 : 0;
}

char *printable(const char *text) {
   size_t length = strlen(text), used = 0;
   OWNED char *valid = zeroed(3 * length + MOST_XML_BYTES);
   XmlFilter filter = {0};
   for (size_t index = 0; index < length; index++)
      used += xml_filter(&filter, (uint8_t)text[index], valid + used);
   if (filter.count)
      memcpy(valid + used, REPLACEMENT, sizeof REPLACEMENT);

   char *clean = zeroed(3 * length + 1), *end = clean;
   for (const char *next = valid; *next;) {
      size_t skipped = length_of_control((const unsigned char *)next);
      if (skipped)
         end = stpcpy(end, REPLACEMENT);
      else
         *end++ = *next++;
      next += skipped;
   }
   return clean;
}

void put_markup(FILE *out, const char *text) {
   static const char *const entities[] = {
      ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\''] = "&#39;"};
   OWNED char *lines = copy(text);
   for (char *rest = lines; rest;) {
      OWNED char *line = printable(strsep(&rest, "\n"));
      for (const unsigned char *next = (unsigned char *)line; *next; next++) {
         if (*next < COUNT_OF(entities) && entities[*next])
            fputs(entities[*next], out);
         else
            putc(*next, out);
      }
      if (rest)
         putc('\n', out);
   }
}

void put_element(FILE *out, const char *tag, const char *text) {
   fprintf(out, "<%s>", tag);
   put_markup(out, text);
   fprintf(out, "</%s>", tag);
}

static const char plain_characters[] =
   "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+=:,./@%-";

/* Not every sh has $'...', so printf is asked to make the word. That would lose a last newline. */
static void put_word_in_octal(FILE *out, const char *word) {
   bool ends_line = word[strlen(word) - 1] == '\n';
   fputs(ends_line ? "$'" : "\"$(printf '", out);
   for (const char *next = word; *next; next++) {
      if (*next == ' ' || (strchr(plain_characters, *next) && !strchr("%-", *next)))
         putc(*next, out);
      else
         fprintf(out, "\\%03o", (unsigned char)*next);
   }
   fputs(ends_line ? "'" : "')\"", out);
}

void put_shell_word(FILE *out, const char *word) {
   OWNED char *shown = printable(word);
   if (*word && !word[strspn(word, plain_characters)]) {
      fputs(word, out);
   } else if (strcmp(shown, word) != 0 || strchr(word, '\t')) {
      put_word_in_octal(out, word);
   } else {
      putc('\'', out);
      for (; *word; word++)
         *word == '\'' ? fputs("'\\''", out) : putc(*word, out);
      putc('\'', out);
   }
}

const char *counted(unsigned long count, const char *one, const char *many) {
   static char texts[4][64];
   static unsigned next;
   char *text = texts[next++ % COUNT_OF(texts)];
   snprintf(text, sizeof *texts, "%lu %s", count, count == 1 ? one : many);
   return text;
}
