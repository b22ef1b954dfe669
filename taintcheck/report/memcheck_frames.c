/* Translates the innermost frames of Memcheck's suppressions into ours. Memcheck shows one name for
   all the functions that share an address in glibc, and some of its replacements call others. The
   table holds what its versions 3.19 and 3.24 print. */
#include "report/memcheck_frames.h"

#include "report/text.h"

#include "pub_tool_basics.h"

#define OUR_PRELOAD "obj:*/vgpreload_taintcheck-*"
#define NAME_ROOM 48

static const struct {
   const char *ours;
   const char *inner, *outer; /* Memcheck's first frame; its second, unless that is the caller */
} functions[] = {
   {"fun:strchr", "index", NULL},
   {"fun:strrchr", "rindex", NULL},
   {"fun:memcmp", "bcmp", NULL},
   {"fun:__memcmpeq", "bcmp", NULL},
   {"fun:__memcmpeq", "memcmpeq", NULL},
   {"fun:memcpy", "memmove", NULL},
   {"fun:memcpy", "memcpy@@GLIBC_2.14", NULL},
   {"fun:memcpy", "memcpy@GLIBC_2.2.5", NULL},
   {"fun:memmove", "memcpy", NULL},
   {"fun:memmove", "memcpy@@GLIBC_2.14", NULL},
   {"fun:memmove", "memcpy@GLIBC_2.2.5", NULL},
   {"fun:memmove", "__memcpy_chk", NULL},
   {"fun:__memmove_chk", "__memcpy_chk", NULL},
   {"fun:__mempcpy_chk", "memcpy", NULL},
   {"fun:__memset_chk", "memset", NULL},
   {"fun:bzero", "memset", NULL},
   {"fun:memccpy", "memchr", "memccpy"},
   {"fun:memccpy", "memmove", "memccpy"},
   {"fun:memmem", "__memmem", "memmem"},
   {"fun:wcscat", "wcscpy", "wcscat"},
   {"fun:wcsncpy", "memmove", NULL},
   {"fun:wcsncpy", "wcsnlen", "wcsncpy"},
   {"fun:wmemcpy", "memmove", NULL},
   {"fun:wmemmove", "memmove", NULL},
   {"fun:wmempcpy", "mempcpy", NULL},
   {"fun:wmemset", "memset", NULL},
   {"fun:aligned_alloc", "memalign", NULL},
   {"fun:valloc", "memalign", NULL},
   {"fun:posix_memalign", "memalign", "posix_memalign"},
   {"fun:realloc", "malloc", NULL},
   {"fun:realloc", "malloc", "realloc"},
   {"fun:realloc", "free", "realloc"},
   {"fun:realloc", "reallocarray", NULL},
};

typedef struct {
   const Suppression *entry;
   unsigned first; /* the first frame that is not "..." */
   SuppressionVisitor visit;
   void *context;
   bool skips_resizing;
} Search;

static void offer(const Search *search, const char *frame, unsigned frames_replaced) {
   Suppression copy = *search->entry;
   copy.skips_resizing = search->skips_resizing;
   copy.frames[search->first] = frame;
   copy.frame_count -= frames_replaced - 1;
   for (unsigned index = search->first + 1; index < copy.frame_count; index++)
      copy.frames[index] = search->entry->frames[index + frames_replaced - 1];
   search->visit(&copy, search->context);
}

static bool names_memchecks_preload(const char *frame) {
   if (text_equals(frame, "obj:*"))
      return false;
   return text_matches("obj:*vgpreload_memcheck*", frame) ||
          text_matches("src:vg_replace_*", frame) ||
          (text_after(frame, "obj:") &&
           text_matches(frame, "obj:/usr/libexec/valgrind/vgpreload_memcheck-amd64-linux.so"));
}

static bool is_variant_suffix(const char *text) {
   return text_after(text, "_sse") || text_after(text, "_ssse") || text_after(text, "_avx") ||
          text_after(text, "_evex") || text_equals(text, "_*");
}

/* Turns glibc's internal names, such as "fun:__GI_strlen" and "fun:__strlen_avx2", into
   "fun:strlen". False for any other frame. */
static bool find_plain_name(const char *frame, char plain[NAME_ROOM]) {
   const char *internal = text_after(frame, "fun:__GI_");
   const char *name = internal ? internal : text_after(frame, "fun:__");
   if (!name)
      return false;
   size_t length = 0;
   for (const char *prefix = "fun:"; *prefix; prefix++)
      plain[length++] = *prefix;
   while (*name && !is_variant_suffix(name) && length < NAME_ROOM - 1)
      plain[length++] = *name++;
   plain[length] = '\0';
   /* Without its prefix, a pattern such as "__GI_*" would match any function. */
   bool is_literal = true;
   for (size_t index = 0; index < length; index++)
      is_literal &= plain[index] != '*' && plain[index] != '?';
   return is_literal && (is_variant_suffix(name) || (internal && !*name));
}

static bool frame_matches(const char *frame, const char *function) {
   const char *pattern = text_after(frame, "fun:");
   return pattern && text_matches(pattern, function);
}

static void offer_functions(Search *search, const char *frame) {
   const Suppression *entry = search->entry;
   const char *second =
      search->first + 1 < entry->frame_count ? entry->frames[search->first + 1] : "...";
   for (size_t row = 0; row < sizeof functions / sizeof *functions; row++) {
      if (!frame_matches(frame, functions[row].inner))
         continue;
      /* Memcheck 3.19's realloc calls malloc only for NULL, and free only for size 0. So an entry
         for those frames must not match a realloc that resizes. */
      search->skips_resizing =
         text_equals(functions[row].inner, "malloc") || text_equals(functions[row].inner, "free");
      if (functions[row].outer && frame_matches(second, functions[row].outer))
         offer(search, functions[row].ours, 2);
      else if ((!functions[row].outer || text_equals(second, "...")) &&
               !text_matches(frame, functions[row].ours))
         offer(search, functions[row].ours, 1);
   }
}

void for_each_counterpart(const Suppression *entry, SuppressionVisitor visit, void *context) {
   Search search = {entry, 0, visit, context, false};
   while (text_equals(entry->frames[search.first], "..."))
      search.first++;
   const char *frame = entry->frames[search.first];
   char plain[NAME_ROOM];
   if (names_memchecks_preload(frame)) {
      offer(&search, OUR_PRELOAD, 1);
   } else if (find_plain_name(frame, plain)) {
      offer(&search, plain, 1);
      offer_functions(&search, plain);
   } else {
      offer_functions(&search, frame);
   }
}
