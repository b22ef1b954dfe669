/* Writes a shell command with a process's folder, arguments and input, and with what the test
   harness has changed in its environment, such as libtool's LD_LIBRARY_PATH. */
#include "suite/run/reproduction.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/run/tool_flags.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void put_word(FILE *out, const char *word) {
   putc(' ', out);
   put_shell_word(out, word);
}

/* The subshell keeps the user's own folder as it is. */
static void open_subshell_in(FILE *out, const char *folder) {
   fputs("(cd", out);
   put_word(out, folder);
   fputs(" &&", out);
}

static void put_launcher(FILE *out, bool has_path) {
   static int is_on_path = -1;
   const char *name = last_name(settings.launcher);
   if (is_on_path < 0) {
      OWNED char *found = find_on_path(name);
      is_on_path = found && are_same_file(found, settings.launcher);
   }
   put_word(out, is_on_path && has_path ? name : settings.launcher);
   if (!text_equals(name, "taintcheck"))
      put_word(out, "--tool=taintcheck");
}

/* Leaves out the bookkeeping of shells and of make, and secrets, since results get shared. */
static bool is_left_out(const char *setting) {
   static const char *const patterns[] = {"_",
                                          "SHLVL",
                                          "PWD",
                                          "OLDPWD",
                                          "BIN_SH",
                                          "DUALCASE",
                                          "VALGRIND_LAUNCHER",
                                          "MAKE",
                                          "MAKEFLAGS",
                                          "MAKELEVEL",
                                          "MAKEOVERRIDES",
                                          "MAKE_TERM*",
                                          "MFLAGS",
                                          "TEST_LOGS",
                                          "*TOKEN*",
                                          "*SECRET*",
                                          "*PASSW*",
                                          "*_KEY",
                                          "*CREDENTIAL*",
                                          "CARGO_MAKEFLAGS"};
   OWNED char *name = must(strndup(setting, strcspn(setting, "=")));
   return matches_any(patterns, COUNT_OF(patterns), name) || !strchr(setting, '=');
}

static bool is_inherited(const char *setting) {
   for (char **own = environ; *own; own++)
      if (strcmp(*own, setting) == 0)
         return true;
   return false;
}

/* Returns whether PATH is still the user's. */
static bool put_environment(FILE *out, List environment) {
   List removed = {0}, changed = {0};
   size_t own_count = 0;
   for (char **own = environ; *own; own++, own_count++) {
      OWNED char *name = must(strndup(*own, strcspn(*own, "=")));
      if (!value_in((char **)environment.items, name) && !is_left_out(*own))
         list_add(&removed, copy(name));
   }
   bool is_emptied = 2 * removed.count > own_count;
   FOR_EACH_ITEM(const char, setting, environment)
      if ((is_emptied || !is_inherited(setting)) && !is_left_out(setting))
         list_add(&changed, setting);
   if (removed.count || changed.count)
      fputs(is_emptied ? " env -i" : " env", out);
   for (size_t index = 0; index < removed.count && !is_emptied; index++) {
      put_word(out, "-u");
      put_word(out, removed.items[index]);
   }
   FOR_EACH_ITEM(const char, setting, changed)
      put_word(out, setting);
   list_clear(&removed, free);
   list_clear(&changed, NULL);
   const char *path = value_in((char **)environment.items, "PATH"), *own_path = getenv("PATH");
   return path && own_path && strstr(path, own_path);
}

/* `make -j` gives most jobs a pipe that is empty and has no writer. */
static bool is_spent_pipe(const char *link) {
   struct pollfd pipe = {open(link, O_RDONLY | O_NONBLOCK | O_CLOEXEC), POLLIN, 0};
   if (pipe.fd < 0)
      return false;
   poll(&pipe, 1, 0);
   close(pipe.fd);
   return pipe.revents == POLLHUP;
}

/* Returns false if the input cannot be had again. */
static bool put_input(FILE *out, const Launch *launch, List *needed_files) {
   OWNED char *link = format("/proc/%d/fd/0", launch->pid), *target = read_link(link);
   struct stat status;
   if (!target || stat(link, &status) != 0 || S_ISCHR(status.st_mode))
      return true;
   if (!S_ISREG(status.st_mode))
      return are_same_file(link, "/proc/self/fd/0") ||
             (text_after(target, "pipe:") && is_spent_pipe(link));
   fputs(" <", out);
   put_word(out, target);
   list_add(needed_files, copy(target));
   return true;
}

/* The path to run it by. That becomes its argv[0], and some programs go by the name in it. */
static char *path_to_run(const Launch *launch) {
   const char *paths[] = {launch->arguments.items[0], launch->started_as};
   for (size_t index = 0; index < COUNT_OF(paths); index++) {
      OWNED char *path = path_from(launch->folder, paths[index]);
      const char *inner = path_within(launch->folder, path);
      if (!text_after(path, "/proc/") && are_same_file(path, launch->link))
         return inner ? format("./%s", inner) : copy(path);
   }
   return copy(launch->file);
}

static void need_if_there(List *needed_files, const Launch *launch, const char *word) {
   const char *equals = *word == '-' ? strchr(word, '=') : NULL;
   OWNED char *path = path_from(launch->folder, equals ? equals + 1 : word);
   if (*word && !text_after(path, "/dev/std") && access(path, F_OK) == 0)
      list_add(needed_files, copy(path));
}

/* Returns whether the command does what the process did. */
static bool put_command(FILE *out, const Launch *launch, List environment, List *needed_files) {
   open_subshell_in(out, launch->folder);
   put_launcher(out, put_environment(out, environment));
   OWNED char *stack = stack_flag(launch);
   if (stack)
      put_word(out, stack);
   FOR_EACH_ITEM(const char, flag, settings.tool_flags)
      put_word(out, flag);
   OWNED char *program = path_to_run(launch);
   bool is_faithful = text_equals(last_name(program), last_name(launch->arguments.items[0]));
   need_if_there(needed_files, launch, ".");
   for (size_t index = 0; index < launch->arguments.count; index++) {
      const char *word = index ? launch->arguments.items[index] : program;
      put_word(out, word);
      need_if_there(needed_files, launch, word);
      is_faithful &= !strstr(word, "/dev/fd/") && !strstr(word, "/proc/self/fd/");
   }
   is_faithful &= put_input(out, launch, needed_files);
   fputs(")", out);
   return is_faithful;
}

static const char *suite_command(void) {
   static char *command;
   if (command)
      return command;
   StringStream text;
   FILE *out = open_string(&text);
   open_subshell_in(out, settings.folder);
   put_launcher(out, true);
   FOR_EACH_ITEM(const char, word, settings.words)
      put_word(out, word);
   fputs(")", out);
   return command = close_string(&text);
}

char *describe_reproduction(const Launch *launch, List environment) {
   StringStream command, comment;
   List needed_files = {0};
   bool is_faithful = put_command(open_string(&command), launch, environment, &needed_files);
   OWNED char *text = close_string(&command);

   FILE *out = open_string(&comment);
   fputs("<usercomment>", out);
   put_element(out, "suite", suite_command());
   if (is_faithful)
      put_element(out, "command", text);
   FOR_EACH_ITEM(const char, path, needed_files)
      put_element(out, "needs", path);
   fputs("</usercomment>\n", out);
   list_clear(&needed_files, free);
   return close_string(&comment);
}
