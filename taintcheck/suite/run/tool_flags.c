/* Settles the tool's flags before the command starts. A test may change its folder, HOME and
   environment, so .valgrindrc, VALGRIND_OPTS and the cache's folder are all read once, here. */
#include "suite/run/tool_flags.h"

#include "base/suite_protocol.h"
#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The core insists on this variable, and hides it from the program. */
#define LAUNCHER_SETTING "VALGRIND_LAUNCHER=valgrind"

static char *path_of_tool;

const char *tool_path(void) { return path_of_tool; }

static char *read_back(int file, size_t *size) {
   OWNED char *path = format("/proc/self/fd/%d", file);
   char *text = read_file(path, SIZE_MAX, size);
   if (!text)
      fail("cannot read %s: %s", path, strerror(errno));
   close(file);
   return text;
}

/* Runs the tool on `true`. Returns its status, as from waitpid. */
static int run_trial(int output, int log) {
   List arguments = {0}, environment = {0};
   list_add(&arguments, path_of_tool);
   list_add(&arguments, "--tool=taintcheck");
   list_add_all(&arguments, settings.tool_flags);
   static const char *const own[] = {SUITE_LIST_FLAG "=yes", "--error-exitcode=0", "--"};
   for (size_t index = 0; index < COUNT_OF(own); index++)
      list_add(&arguments, own[index]);
   list_add(&arguments, access("/bin/true", X_OK) == 0 ? "/bin/true" : "true");
   OWNED char *folder = format("VALGRIND_LIB=%s", settings.tool_folder);
   list_add(&environment, folder);
   list_add(&environment, LAUNCHER_SETTING);
   for (char **setting = environ; *setting; setting++)
      list_add(&environment, *setting);

   posix_spawn_file_actions_t actions;
   posix_spawn_file_actions_init(&actions);
   posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
   posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
   pid_t child = 0;
   int status = posix_spawn(&child, path_of_tool, &actions, NULL, (char **)arguments.items,
                            (char **)environment.items);
   if (status != 0)
      fail("cannot start %s: %s", path_of_tool, strerror(status));
   waitpid(child, &status, 0);
   posix_spawn_file_actions_destroy(&actions);
   list_clear(&arguments, NULL);
   list_clear(&environment, NULL);
   return status;
}

static int scratch_file(void) {
   int file = memfd_create("taintcheck", MFD_CLOEXEC);
   if (file < 0)
      fail("cannot make a temporary file: %s", strerror(errno));
   return file;
}

/* A test keeps its own status, unless it is to stop at its first error. */
static void keep_flags(const char *listed, size_t size) {
   bool stops_early = false;
   for (const char *flag = listed; flag < listed + size; flag += strlen(flag) + 1) {
      stops_early |= text_equals(flag, "--exit-on-first-error=yes");
      if (!is_decided_by_suite(flag) && !text_after(flag, SUITE_LIST_FLAG) &&
          !text_after(flag, "--tool=") && !text_after(flag, "--error-exitcode="))
         list_add(&settings.settled_flags, with_absolute_path(flag));
   }
   if (stops_early)
      list_add(&settings.settled_flags, format("--error-exitcode=%d", settings.status_of_findings));
}

void settle_tool_flags(void) {
   path_of_tool = format("%s/" TOOL_PROGRAM_NAME, settings.tool_folder);
   int output = scratch_file(), log = scratch_file();
   int status = run_trial(output, log);
   size_t size = 0, log_size = 0;
   OWNED char *listed = read_back(output, &size), *messages = read_back(log, &log_size);
   if (status != 0 || !size || listed[size - 1] != '\0') {
      fprintf(stderr, "%s%s", status ? "" : listed, messages);
      fail("the tool does not run with these options, so the command was not started");
   }
   keep_flags(listed, size);
}

/* By itself Valgrind gives a program 16 MB at the most. */
char *stack_flag(const Launch *launch) {
   enum { USUAL_MOST = 16 << 20, LARGEST = 1 << 30 };
   struct rlimit limit;
   if (prlimit(launch->pid, RLIMIT_STACK, NULL, &limit) != 0 || limit.rlim_cur <= USUAL_MOST)
      return NULL;
   return format("--main-stacksize=%lu", limit.rlim_cur < LARGEST ? limit.rlim_cur : LARGEST);
}

List tool_arguments(const Launch *launch, const char *socket_name) {
   /* Without gdb's server, a killed test leaves no files behind. The user may still ask for it. */
   static const char *const first[] = {"--tool=taintcheck", "--command-line-only=yes", "--vgdb=no"};
   List words = {0};
   list_add(&words, copy(path_of_tool));
   for (size_t index = 0; index < COUNT_OF(first); index++)
      list_add(&words, copy(first[index]));
   char *stack = stack_flag(launch);
   if (stack)
      list_add(&words, stack);
   FOR_EACH_ITEM(const char, flag, settings.settled_flags)
      list_add(&words, copy(flag));
   list_add(&words, copy("--xml=yes"));
   list_add(&words, copy("--gen-suppressions=all"));
   list_add(&words, format(SUITE_SOCKET_FLAG "=%s", socket_name));
   list_add(&words, format(SUITE_PROGRAM_FLAG "=%s", launch->file));
   list_add(&words, format(SUITE_NAME_FLAG "=%s", last_name(launch->started_as)));
   list_add(&words, copy("--"));
   FOR_EACH_ITEM(const char, word, launch->arguments)
      list_add(&words, copy(word));
   return words;
}

List tool_environment(const Launch *launch, bool is_python) {
   const char *allocator = value_in((char **)launch->environment.items, "PYTHONMALLOC");
   bool sets_allocator = is_python && !(allocator && text_after(allocator, "malloc"));
   List environment = {0};
   list_add(&environment, copy(LAUNCHER_SETTING));
   FOR_EACH_ITEM(const char, setting, launch->environment)
      if (!sets_allocator || !text_after(setting, "PYTHONMALLOC="))
         list_add(&environment, copy(setting));
   if (sets_allocator)
      list_add(&environment, copy("PYTHONMALLOC=malloc"));
   return environment;
}
