/* Lists the standard's names for containers and their methods. */
#include "objects/dwarf/container_names.h"

/* What follows `start` in `text`, or NULL if it does not start so. */
static const char *after(const char *text, const char *start) {
   for (; *start; text++, start++)
      if (*text != *start)
         return NULL;
   return text;
}

bool is_instance_of(const char *name, const char *family) {
   const char *rest = after(name, family);
   return rest && (*rest == '\0' || *rest == '<');
}

bool is_name_of_container(const char *name) {
   static const char *const families[] = {"vector", "basic_string",      "array", "deque",
                                          "span",   "basic_string_view", NULL};
   for (const char *const *family = families; *family; family++)
      if (is_instance_of(name, *family))
         return true;
   return false;
}

static bool is_among(const char *name, size_t length, const char *const *names) {
   while (*names && after(name, *names) != name + length)
      names++;
   return *names;
}

static bool holds_one_of(const char *name, size_t length, const char *const *words) {
   for (; *words; words++)
      for (size_t start = 0; start < length; start++) {
         const char *end = after(name + start, *words);
         if (end && end <= name + length)
            return true;
      }
   return false;
}

MethodRole role_of_method(const char *name, size_t length) {
   static const char *const indexing[] = {"operator[]", "at", "front", "back", NULL};
   static const char *const pointing[] = {"data", "c_str", "begin", "end", "cbegin", "cend", NULL};
   static const char *const shrinking[] = {"pop_",    "erase", "clear",     "resize", "assign",
                                           "replace", "swap",  "operator=", NULL};
   return is_among(name, length, indexing)        ? ROLE_INDEXES
          : is_among(name, length, pointing)      ? ROLE_POINTS
          : holds_one_of(name, length, shrinking) ? ROLE_MAY_SHRINK
                                                  : ROLE_OTHER;
}
