// expect: clean
// linkings: static static-pie
// cflags: -fno-builtin
/* glibc's own versions read whole vectors, which would run past every one of these blocks. */
#include "test.h"

#include <strings.h>
#include <wchar.h>

static void search(char *text, size_t length) {
   char *end = text + length;
   REQUIRE(strlen(text) == length && strnlen(text, 999) == length && strnlen(end + 1, 0) == 0);
   REQUIRE(!strchr(text, 'z') && !index(text, 'z') && strchrnul(text, 'z') == end);
   REQUIRE(!strrchr(text, 'z') && rindex(text, 'q') == end - 1 && rawmemchr(text, 0) == end);
   REQUIRE(memchr(text, 0, opaque(999)) == end && !memrchr(text, 'z', length + 1));
   REQUIRE(strspn(text, "qr") == length && strcspn(text, "yz") == length && !strpbrk(text, "yz"));
   REQUIRE(!strstr(text, "qz") && !strcasestr(text, "QZ") && strcasestr(text, "Q") == text);
   REQUIRE(memmem(text, length + 1, "q", 2) == end - 1);
}

static void copy_and_compare(char *to, const char *from, size_t length) {
   size_t size = length + 1;
   REQUIRE(strcpy(to, from) == to && stpcpy(to, from) == to + length);
   REQUIRE(strncpy(to, from, size) == to && stpncpy(to, from, size) == to + length);
   REQUIRE(memcpy(to, from, size) == to && mempcpy(to, from, size) == to + size);
   REQUIRE(memmove(to, from, size) == to && memccpy(to, from, 0, size) == to + size);
   bcopy(from, to, size);
   bzero(to, size);
   REQUIRE(strcat(to, from + 1) == to && strncat(to, from, 1) == to);
   REQUIRE(strcmp(to, from) == 0 && strncmp(to, from, 999) == 0 && memcmp(to, from, size) == 0);
   REQUIRE(bcmp(to, from, size) == 0 && memcmp(to, "a much longer prefix", opaque(20)) > 0);
   to[length - 1] = 'Q';
   REQUIRE(strcasecmp(to, from) == 0 && strncasecmp(to, from, 999) == 0 && strcmp(to, from) < 0);
}

static void wide(wchar_t *to, wchar_t *from, size_t length) {
   size_t size = length + 1;
   wmemset(from, L'q', length)[length] = 0;
   REQUIRE(wcslen(from) == length && wcsnlen(from, 999) == length && !wmemchr(from, L'z', size));
   REQUIRE(!wcschr(from, L'z') && !wcsrchr(from, L'z') && wcschrnul(from, L'z') == from + length);
   REQUIRE(wcscpy(to, from) == to && wcpcpy(to, from) == to + length);
   REQUIRE(wcsncpy(to, from, size) == to && wcpncpy(to, from, size) == to + length);
   REQUIRE(wmemcpy(to, from, size) == to && wmempcpy(to, from, size) == to + size);
   wmemmove(to, from, size)[0] = 0;
   REQUIRE(wcscat(to, from + 1) == to && wcsncat(to, from, 1) == to);
   REQUIRE(wcscmp(to, from) == 0 && wcsncmp(to, from, 999) == 0 && wmemcmp(to, from, size) == 0);
   REQUIRE(wcsspn(from, L"q") == length && wcscspn(from, L"z") == length && !wcsstr(from, L"qz"));
}

int main(void) {
   for (size_t length = 1; length < 140; length++) {
      char *text = malloc(length + 1), *copy = malloc(length + 1);
      memset(text, 'q', length);
      text[length] = 0;
      for (size_t skip = 0; skip < length && skip < 17; skip++) {
         search(text + skip, length - skip);
         copy_and_compare(copy + skip, text + skip, length - skip);
      }
      free(text);
      free(copy);

      wchar_t *from = calloc(length + 1, sizeof *from), *to = calloc(length + 1, sizeof *to);
      wide(to, from, length);
      free(from);
      free(to);
   }
}
