/* Makes `std::vector<int, std::allocator<int> >::at(unsigned long)` into
   `std::vector<...>::at(unsigned long)`. */
#include "suite/output/names.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <string.h>

/* The length of "operator<<" and the like, whose brackets enclose nothing; or 0. */
static size_t length_of_operator(const char *text) {
   static const char *const symbols[] = {"<=>", "<<=", ">>=", "->*", "<<", ">>",
                                         "<=",  ">=",  "->",  "<",   ">"};
   const char *rest = text_after(text, "operator");
   for (size_t index = 0; rest && index < COUNT_OF(symbols); index++)
      if (text_after(rest, symbols[index]))
         return rest - text + strlen(symbols[index]);
   return 0;
}

/* The length of the arguments that start with the '<' at `text`, or 0 if they never end. */
static size_t length_of_arguments(const char *text) {
   size_t depth = 0;
   for (const char *next = text; *next; next++) {
      size_t skipped = text_after(next, "->") ? 2 : length_of_operator(next);
      if (skipped)
         next += skipped - 1;
      else if (*next == '<')
         depth++;
      else if (*next == '>' && --depth == 0)
         return next + 1 - text;
   }
   return 0;
}

static size_t length_of_noise(const char *text) {
   if (text_after(text, "[abi:"))
      return strchr(text, ']') ? strcspn(text, "]") + 1 : 0;
   return text_after(text, "::__cxx11::") || text_after(text, "::__1::")
             ? strcspn(text + 2, ":") + 2
             : 0;
}

char *short_name(const char *name) {
   enum { SHORT_ENOUGH = sizeof "<float>" - 1 };
   StringStream shortened;
   FILE *out = open_string(&shortened);
   for (const char *next = name; *next;) {
      /* Rust's `<T as Trait>::f` starts with a bracket, and has the name inside it. */
      size_t arguments = *next == '<' && next > name ? length_of_arguments(next) : 0;
      size_t kept = length_of_operator(next), dropped = length_of_noise(next);
      if (arguments > SHORT_ENOUGH)
         fputs("<...>", out);
      else if (!dropped)
         fwrite(next, 1, kept ? kept : 1, out);
      next += arguments > SHORT_ENOUGH ? arguments : dropped ? dropped : kept ? kept : 1;
   }
   return close_string(&shortened);
}
