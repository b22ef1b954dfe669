/* Chooses by a program's real path. So a script is never checked as such, and nor is a link in the
   project that leads to a system tool, as those of a Python virtual environment do. */
#include "suite/run/choice.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/results.h"
#include "suite/run/program.h"
#include "suite/run/records.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
   const char *given;
   char *path;   /* real, if it existed at the start */
   bool is_name; /* it was looked up on PATH, and also matches what is started by that name */
   bool has_matched;
} Wish;

static List wishes;
static Map used_patterns;
static char *native_python;

static void add_wish(const char *given) {
   Wish *wish = zeroed(sizeof *wish);
   wish->given = given;
   wish->is_name = !strchr(given, '/') && access(given, F_OK) != 0;
   OWNED char *found = wish->is_name ? find_on_path(given) : NULL;
   wish->path = realpath(found ? found : given, NULL);
   if (!wish->path)
      wish->path = path_from(settings.folder, given);
   size_t size = 0;
   OWNED char *start = is_regular_file(wish->path) ? read_file(wish->path, 2, &size) : NULL;
   if (start && text_equals(start, "#!") && !wish->is_name)
      fail("--check=%s names a script. Name its interpreter, as in --check=python3", given);
   list_add(&wishes, wish);
}

void prepare_choice(void) {
   FOR_EACH_ITEM(const char, given, settings.checked)
      add_wish(given);
}

/* A name also serves where PATH has only a script that picks the real program, as pyenv's does. */
static bool matches_wish(const Wish *wish, Launch *launch, const char *file) {
   return text_equals(wish->path, file) || path_within(wish->path, file) ||
          (wish->is_name && read_details(launch) &&
           text_equals(last_name(launch->arguments.items[0]), wish->given));
}

static bool is_wanted(Launch *launch, const char *file) {
   bool is_wanted = path_within(settings.folder, file);
   FOR_EACH_ITEM(Wish, wish, wishes)
      if (matches_wish(wish, launch, file))
         is_wanted = wish->has_matched = true;
   return is_wanted;
}

/* The pattern may match the whole path, or any run of names in it. Libtool runs NAME as
   .libs/NAME or .libs/lt-NAME, so the path counts without those additions too. */
static bool matches_pattern(const char *given, const char *file) {
   OWNED char *pattern = copy(text_after(given, "./") ? given + 2 : given);
   size_t length = strlen(pattern);
   if (length > 1 && pattern[length - 1] == '/')
      pattern[length - 1] = '\0';
   const char *inner = path_within(settings.folder, file);
   if (*pattern == '/' ? fnmatch(pattern, file, FNM_LEADING_DIR) == 0
                       : strchr(pattern, '/') && fnmatch(pattern, file, 0) == 0)
      return true;
   for (const char *rest = inner ? inner : file; *rest; rest = strchrnul(rest, '/')) {
      rest += *rest == '/';
      if (fnmatch(pattern, rest, FNM_LEADING_DIR) == 0)
         return true;
   }
   const char *libtool = strstr(file, "/.libs/"), *name = last_name(file);
   if (!libtool)
      return false;
   OWNED char *plain =
      format("%.*s/%s", (int)(libtool - file), file, text_after(name, "lt-") ? name + 3 : name);
   return matches_pattern(given, plain);
}

static bool is_skipped(const char *file) {
   bool is_skipped = false;
   FOR_EACH_ITEM(const char, pattern, settings.skipped) {
      if (matches_pattern(pattern, file)) {
         is_skipped = true;
         map_add(&used_patterns, pattern);
      }
   }
   return is_skipped;
}

/* For `ld.so --library-path lib ./test` or `valgrind -q ./test`, the program is the first argument
   that is one. */
static char *program_in_arguments(Launch *launch) {
   for (size_t index = 1; read_details(launch) && index < launch->arguments.count; index++) {
      OWNED char *path = path_from(launch->folder, launch->arguments.items[index]);
      const char *previous = launch->arguments.items[index - 1];
      if (text_equals(previous, "--list") || text_equals(previous, "--verify"))
         break;
      if (!text_equals(previous, "--preload") && facts_of_program(path).is_amd64)
         return realpath(path, NULL);
   }
   return NULL;
}

char *chosen_program(Launch *launch) {
   ProgramFacts facts = launch->facts;
   OWNED char *file =
      facts.is_loader || is_valgrind(launch) ? program_in_arguments(launch) : copy(launch->file);
   if (!file || !is_wanted(launch, file)) {
      if (file && facts.is_python && !native_python)
         native_python = copy(file);
      return NULL;
   }
   return is_skipped(file) ? NULL : copy(file);
}

static void add_note(char *text) {
   record_remark(REMARK_NOTE, "", text);
   free(text);
}

void explain_choice(void) {
   FOR_EACH_ITEM(const Wish, wish, wishes)
      if (!wish->has_matched)
         add_note(format("--check=%s matched no program that was started", wish->given));
   FOR_EACH_ITEM(const char, pattern, settings.skipped)
      if (!map_get(&used_patterns, pattern))
         add_note(format("--skip=%s matched no program that would have been checked", pattern));
   if (native_python && !results.checked)
      add_note(
         format("Python ran natively. To check its extensions, add --check=%s", native_python));
}
