/* Drops the default template arguments and the libraries' inline namespaces from a name. */
#include "layout/class_names.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `by` is no longer than `part`. */
static void replace(char *text, const char *part, const char *by) {
   size_t length = strlen(part), kept = strlen(by);
   while ((text = strstr(text, part))) {
      memmove(text + kept, text + length, strlen(text + length) + 1);
      for (size_t i = 0; i < kept; i++)
         text[i] = by[i];
   }
}

/* `start` ends in the '<' of the argument's own list. */
static void drop_argument(char *text, const char *start) {
   while ((text = strstr(text, start))) {
      const char *end = text + strlen(start);
      for (int depth = 1; depth && *end; end++)
         depth += (*end == '<') - (*end == '>');
      memmove(text, end, strlen(end) + 1);
   }
}

char *short_class_name(const char *name) {
   static const char *const spellings[][2] = {
      {" >", ">"},
      {", 18446744073709551615>", ">"}, /* std::dynamic_extent */
      {"std::basic_string<char>", "std::string"},
      {"std::basic_string<wchar_t>", "std::wstring"},
      {"std::basic_string_view<char>", "std::string_view"},
   };
   size_t size = sizeof "std::" + strlen(name);
   char *text = malloc(size);
   if (!text)
      errx(EXIT_FAILURE, "out of memory");
   (void)snprintf(text, size, "std::%s", name);
   replace(text, "std::__cxx11::", "std::");
   replace(text, "std::__1::", "std::");
   drop_argument(text, ", std::allocator<");
   drop_argument(text, ", std::char_traits<");
   for (char number[] = "0UL>", plain[] = "0>"; *number <= '9'; ++*number, ++*plain)
      replace(text, number, plain);
   for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
      replace(text, spellings[i][0], spellings[i][1]);
   return text;
}
