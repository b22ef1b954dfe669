/* The C library's string and memory functions, on many short strings and a few long ones. */
#include "kernel.h"

enum { STRINGS = 1000, LONGEST = 2000, STEPS = 350000 };
static char *strings[STRINGS];

static char *random_string(size_t length) {
   char *string = allocate(length + 1);
   for (size_t i = 0; i < length; i++)
      string[i] = (char)('a' + random_below(20));
   string[length] = '\0';
   return string;
}

int main(void) {
   for (int i = 0; i < STRINGS; i++)
      strings[i] = random_string(1 + random_below(i % 16 ? 40 : LONGEST));
   char *joined = allocate(2 * LONGEST + 2);
   unsigned long digest = 0;
   for (int step = 0; step < STEPS; step++) {
      const char *first = strings[random_below(STRINGS)], *second = strings[random_below(STRINGS)];
      strcpy(joined, first);
      strcat(joined, second);
      size_t length = strlen(joined);
      digest += length + (strcmp(joined, first) > 0) + (memcmp(joined, first, strlen(first)) == 0);
      digest += !strchr(joined, 'a') + !strrchr(joined, 'b') + !memchr(joined, 'z', length);
      digest += !strstr(joined, "abc");
      memmove(joined + 1, joined, length);
      memset(joined, 'x', length / 2);
      digest += (unsigned char)joined[length];
   }
   printf("%lu\n", digest);
   free(joined);
}
