/* Parses the options of `taintcheck --suite` and `taintcheck --merge`. */
#include "suite/base/settings.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Settings settings = {.status_of_findings = 1};

static const char usage[] =
   "usage: taintcheck --suite [options] COMMAND [ARGUMENTS]\n"
   "       taintcheck --merge [options] XML-FILES-OR-FOLDERS\n"
   "\n"
   "--suite runs a command such as `make check`, checks each program under the current folder\n"
   "that it starts, and gives one result. --merge gives that result for earlier XML files.\n"
   "\n"
   "  --check=PATH        also check this program, or all in this folder; a bare name is\n"
   "                      looked up on PATH. Name an interpreter to check its extensions\n"
   "  --skip=PATTERN      run natively the programs whose name, path or folder matches\n"
   "  --results=FOLDER    where the results go [taintcheck-results]\n"
   "  --error-exitcode=N  the status if there is a finding [1]\n"
   "\n"
   "Any other option goes to each checked process; `taintcheck --help` lists them.\n"
   "The status is the command's own if that failed. Otherwise it is not 0 if there is a finding,\n"
   "or if nothing was checked.\n";

char *with_absolute_path(const char *flag) {
   static const char *const names[] = {
      "--suppressions=", "--extra-debuginfo-path=", "--cache-dir="};
   for (size_t index = 0; index < COUNT_OF(names); index++) {
      const char *path = text_after(flag, names[index]);
      if (path && *path && *path != '/' && *path != '~')
         return format("%s%s/%s", names[index], settings.folder, path);
   }
   return copy(flag);
}

bool is_decided_by_suite(const char *flag) {
   static const char *const patterns[] = {"--xml=*",
                                          "--xml-fd=*",
                                          "--xml-file=*",
                                          "--xml-socket=*",
                                          "--xml-user-comment=*",
                                          "--log-*",
                                          "--trace-children*",
                                          "--child-silent-after-fork=*",
                                          "--gen-suppressions=*"};
   return matches_any(patterns, COUNT_OF(patterns), flag);
}

/* The option's value, or NULL if it has another name. */
static const char *value_of(const char *option, const char *name, const char *what) {
   const char *rest = text_after(option, name);
   if (!rest || (*rest && *rest != '='))
      return NULL;
   if (!*rest || !rest[1])
      fail("%s needs a value, as in %s=%s", name, name, what);
   return rest + 1;
}

static void read_status(const char *text) {
   char *end = NULL;
   long status = strtol(text, &end, 10);
   if (*end || status < 0 || status > 255)
      fail("--error-exitcode takes a number from 0 to 255, not '%s'", text);
   /* As under Valgrind, 0 is the same as no option. */
   settings.status_of_findings = status ? (int)status : 1;
}

static void read_tool_flag(const char *option) {
   const char *status = value_of(option, "--error-exitcode", "N");
   if (status)
      read_status(status);
   if (text_after(option, "--trace-children-skip"))
      fail("%s does not work with --suite: use --skip=PATTERN", option);
   /* The suite does what these two ask for. */
   if (text_equals(option, "--trace-children=yes") || text_equals(option, "--gen-suppressions=all"))
      return;
   if (is_decided_by_suite(option))
      fail("%s does not work with --suite, which follows every child and keeps the reports in\n"
           "--results=FOLDER, with their XML and suppressions",
           option);
   list_add(&settings.tool_flags, with_absolute_path(option));
}

static void read_option(const char *option) {
   const char *value = NULL;
   if (text_equals(option, "--help") || text_equals(option, "-h")) {
      fputs(usage, stdout);
      exit(0);
   } else if (text_equals(option, "--merge")) {
      settings.merges = true;
   } else if ((value = value_of(option, "--check", "PATH"))) {
      list_add(&settings.checked, value);
   } else if ((value = value_of(option, "--skip", "PATTERN"))) {
      list_add(&settings.skipped, value);
   } else if ((value = value_of(option, "--results", "FOLDER"))) {
      settings.results = *value == '/' ? value : format("%s/%s", settings.folder, value);
   } else if (text_after(option, "--tool=")) {
      fail("--suite runs taintcheck, so it cannot take %s", option);
   } else if (!text_equals(option, "--suite")) {
      read_tool_flag(option);
   }
}

static const char *find_root(void) {
   for (char *folder = copy(settings.folder), *last_slash; (last_slash = strrchr(folder, '/'));
        *last_slash = '\0') {
      OWNED char *marker = format("%s/.git", folder);
      if (access(marker, F_OK) == 0)
         return folder;
   }
   return settings.folder;
}

static void refuse_what_merging_ignores(void) {
   const char *option = settings.checked.count   ? "--check"
                        : settings.skipped.count ? "--skip"
                                                 : NULL;
   FOR_EACH_ITEM(const char, flag, settings.tool_flags)
      if (!text_after(flag, "--error-exitcode="))
         option = flag;
   if (option)
      fail("--merge runs no program, so it cannot take %s", option);
}

void read_settings(char **arguments) {
   if (!arguments[0] || !arguments[1] || *arguments[0] != '/')
      fail("this program is started by `taintcheck --suite`");
   settings.folder = getcwd(NULL, 0);
   if (!settings.folder)
      fail("the current folder cannot be found: %s", strerror(errno));
   settings.root = find_root();
   settings.results = path_from(settings.folder, "taintcheck-results");
   settings.tool_folder = arguments[0];
   const char *launcher = strchr(arguments[1], '/') ? NULL : find_on_path(arguments[1]);
   settings.launcher = path_from(settings.folder, launcher ? launcher : arguments[1]);

   char **next = arguments + 2;
   for (; *next && **next == '-' && !text_equals(*next, "--"); next++) {
      if (text_equals(*next, "--tool=taintcheck"))
         continue;
      read_option(*next);
      list_add(&settings.words, *next);
   }
   settings.operands = next + (*next && text_equals(*next, "--"));
   if (!*settings.operands)
      fail(settings.merges ? "--merge needs XML files, or folders that hold them"
                           : "--suite needs a command, as in: taintcheck --suite make check");
   for (; *next; next++)
      list_add(&settings.words, *next);
   if (settings.merges)
      refuse_what_merging_ignores();
}
