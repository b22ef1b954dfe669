/* What each replaced function takes, and which characters it needs, said as plainly as possible. */
#pragma once

#include <ctype.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* One call. `a` is the first operand or the destination. Counts are in characters. */
typedef struct {
   unsigned char *a, *b;
   size_t unit, count, needle_size;
   uint32_t character;
   bool any_case;
} Call;

/* Characters `a_from` to `a` of the first operand are needed, and the last `written` are written.
 */
typedef struct {
   size_t a, b, written, a_from;
} Needs;

static uint32_t at(const Call *call, const unsigned char *text, size_t index) {
   uint32_t character = 0;
   memcpy(&character, text + index * call->unit, call->unit);
   return call->any_case ? (uint32_t)tolower((int)character) : character;
}

static size_t through(const Call *call, const unsigned char *text, size_t limit, uint32_t one,
                      uint32_t other) {
   for (size_t i = 0; i < limit; i++)
      if (at(call, text, i) == one || at(call, text, i) == other)
         return i + 1;
   return limit;
}

static size_t through_nul(const Call *call, const unsigned char *text, size_t limit) {
   return through(call, text, limit, 0, 0);
}

static Needs to_nul(const Call *c) { return (Needs){.a = through_nul(c, c->a, c->count)}; }
static Needs to_either(const Call *c) {
   return (Needs){.a = through(c, c->a, c->count, c->character, 0)};
}
static Needs to_character(const Call *c) {
   return (Needs){.a = through(c, c->a, c->count, c->character, c->character)};
}

static Needs backwards(const Call *c) {
   size_t from = c->count;
   while (from > 0 && at(c, c->a, --from) != c->character)
      continue;
   return (Needs){.a = c->count, .a_from = from};
}

static Needs run(const Call *c, bool of_members) {
   size_t i = 0;
   while (c->a[i] && (strchr((char *)c->b, c->a[i]) != NULL) == of_members)
      i++;
   return (Needs){.a = i + 1, .b = through_nul(c, c->b, SIZE_MAX)};
}
static Needs members(const Call *c) { return run(c, true); }
static Needs others(const Call *c) { return run(c, false); }

static size_t through_match(const Call *c, size_t size, size_t needle_size) {
   for (size_t start = 0; start + needle_size <= size; start++) {
      size_t i = 0;
      while (i < needle_size && at(c, c->a, start + i) == at(c, c->b, i))
         i++;
      if (i == needle_size)
         return start + needle_size;
   }
   return size;
}

static Needs substring(const Call *c) {
   size_t needle = through_nul(c, c->b, SIZE_MAX);
   return (Needs){.a = through_match(c, through_nul(c, c->a, SIZE_MAX), needle - 1), .b = needle};
}

static Needs submemory(const Call *c) {
   if (c->needle_size > c->count)
      return (Needs){0};
   return (Needs){.a = through_match(c, c->count, c->needle_size), .b = c->needle_size};
}

static Needs to_difference(const Call *c, bool strings) {
   for (size_t i = 0; i < c->count; i++)
      if (at(c, c->a, i) != at(c, c->b, i) || (strings && at(c, c->a, i) == 0))
         return (Needs){.a = i + 1, .b = i + 1};
   return (Needs){.a = c->count, .b = c->count};
}
static Needs two_strings(const Call *c) { return to_difference(c, true); }
static Needs two_arrays(const Call *c) { return to_difference(c, false); }

static Needs writing(size_t written, size_t read) {
   return (Needs){.a = written, .b = read, .written = written};
}
static Needs fill(const Call *c) { return writing(c->count, 0); }
static Needs copy(const Call *c) { return writing(c->count, c->count); }
static Needs copy_padded(const Call *c) {
   return writing(c->count, through_nul(c, c->b, c->count));
}
static Needs copy_string(const Call *c) {
   size_t size = through_nul(c, c->b, SIZE_MAX);
   return writing(size, size);
}
static Needs copy_until(const Call *c) {
   size_t size = through(c, c->b, c->count, c->character, c->character);
   return writing(size, size);
}

static Needs append(const Call *c) {
   size_t length = through_nul(c, c->b, SIZE_MAX) - 1;
   Needs needs =
      writing((length < c->count ? length : c->count) + 1, through_nul(c, c->b, c->count));
   needs.a += through_nul(c, c->a, SIZE_MAX) - 1;
   return needs;
}

/* `signature` is the result (Pointer, Size, Int, Zero or not, Void) and then the arguments: the
   operands a and b, the character c, the count n, a limit N that may be huge, the needle's size m,
   the fortified room r, and the locale l. */
typedef struct {
   const char *name, *signature;
   size_t unit;
   Needs (*needs)(const Call *call);
} Model;

static const Model models[] = {
   {"strlen", "Sa", 1, to_nul},
   {"wcslen", "Sa", 4, to_nul},
   {"strnlen", "SaN", 1, to_nul},
   {"wcsnlen", "SaN", 4, to_nul},
   {"strchr", "Pac", 1, to_either},
   {"wcschr", "Pac", 4, to_either},
   {"strchrnul", "Pac", 1, to_either},
   {"wcschrnul", "Pac", 4, to_either},
   {"strrchr", "Pac", 1, to_nul},
   {"wcsrchr", "Pac", 4, to_nul},
   {"memchr", "Pacn", 1, to_character},
   {"wmemchr", "Pacn", 4, to_character},
   {"memrchr", "Pacn", 1, backwards},
   {"rawmemchr", "Pac", 1, to_character},
   {"strspn", "Sab", 1, members},
   {"strcspn", "Sab", 1, others},
   {"strpbrk", "Pab", 1, others},
   {"strstr", "Pab", 1, substring},
   {"strcasestr", "Pab", 1, substring},
   {"memmem", "Panbm", 1, submemory},
   {"strcmp", "Iab", 1, two_strings},
   {"wcscmp", "Iab", 4, two_strings},
   {"strncmp", "IabN", 1, two_strings},
   {"wcsncmp", "IabN", 4, two_strings},
   {"memcmp", "Iabn", 1, two_arrays},
   {"wmemcmp", "Iabn", 4, two_arrays},
   {"__memcmpeq", "Zabn", 1, two_arrays},
   {"strcasecmp", "Iab", 1, two_strings},
   {"strncasecmp", "IabN", 1, two_strings},
   {"strcasecmp_l", "Iabl", 1, two_strings},
   {"strncasecmp_l", "IabNl", 1, two_strings},
   {"memcpy", "Pabn", 1, copy},
   {"__memcpy_chk", "Pabnr", 1, copy},
   {"wmemcpy", "Pabn", 4, copy},
   {"__wmemcpy_chk", "Pabnr", 4, copy},
   {"memmove", "Pabn", 1, copy},
   {"__memmove_chk", "Pabnr", 1, copy},
   {"wmemmove", "Pabn", 4, copy},
   {"__wmemmove_chk", "Pabnr", 4, copy},
   {"mempcpy", "Pabn", 1, copy},
   {"__mempcpy_chk", "Pabnr", 1, copy},
   {"wmempcpy", "Pabn", 4, copy},
   {"__wmempcpy_chk", "Pabnr", 4, copy},
   {"memccpy", "Pabcn", 1, copy_until},
   {"bcopy", "Vban", 1, copy},
   {"memset", "Pacn", 1, fill},
   {"__memset_chk", "Pacnr", 1, fill},
   {"wmemset", "Pacn", 4, fill},
   {"__wmemset_chk", "Pacnr", 4, fill},
   {"bzero", "Van", 1, fill},
   {"strcpy", "Pab", 1, copy_string},
   {"__strcpy_chk", "Pabr", 1, copy_string},
   {"wcscpy", "Pab", 4, copy_string},
   {"__wcscpy_chk", "Pabr", 4, copy_string},
   {"stpcpy", "Pab", 1, copy_string},
   {"__stpcpy_chk", "Pabr", 1, copy_string},
   {"wcpcpy", "Pab", 4, copy_string},
   {"__wcpcpy_chk", "Pabr", 4, copy_string},
   {"strncpy", "Pabn", 1, copy_padded},
   {"__strncpy_chk", "Pabnr", 1, copy_padded},
   {"wcsncpy", "Pabn", 4, copy_padded},
   {"__wcsncpy_chk", "Pabnr", 4, copy_padded},
   {"stpncpy", "Pabn", 1, copy_padded},
   {"__stpncpy_chk", "Pabnr", 1, copy_padded},
   {"wcpncpy", "Pabn", 4, copy_padded},
   {"__wcpncpy_chk", "Pabnr", 4, copy_padded},
   {"strcat", "Pab", 1, append},
   {"__strcat_chk", "Pabr", 1, append},
   {"wcscat", "Pab", 4, append},
   {"__wcscat_chk", "Pabr", 4, append},
   {"strncat", "PabN", 1, append},
   {"__strncat_chk", "PabNr", 1, append},
   {"wcsncat", "PabN", 4, append},
   {"__wcsncat_chk", "PabNr", 4, append},
};
