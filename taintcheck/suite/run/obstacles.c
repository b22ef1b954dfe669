/* Once the tool has replaced a program there is no way back, and a tool that cannot start would
   fail the test. So the program runs natively unless all the tool's needs are met. */
#include "suite/run/obstacles.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/run/program.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const char *limit_in_the_way(pid_t pid) {
   static const struct {
      int resource;
      rlim_t least;
      const char *reason;
   } limits[] = {
      {RLIMIT_AS, 1UL << 47, "its address space is limited (ulimit -v)"},
      {RLIMIT_DATA, 1UL << 47, "its data is limited (ulimit -d)"},
      {RLIMIT_FSIZE, 4096, "it may write hardly anything to a file (ulimit -f)"},
      {RLIMIT_NOFILE, 16, "it may open too few files (ulimit -n)"},
   };
   for (size_t index = 0; index < COUNT_OF(limits); index++) {
      struct rlimit limit;
      if (prlimit(pid, limits[index].resource, NULL, &limit) == 0 &&
          (limits[index].resource == RLIMIT_NOFILE ? limit.rlim_max : limit.rlim_cur) <
             limits[index].least)
         return limits[index].reason;
   }
   return NULL;
}

static bool sees(const Launch *launch, const char *path, const char *same_as) {
   OWNED char *seen = path_as_seen_by(launch, path);
   return are_same_file(seen, same_as);
}

static const char *surroundings_in_the_way(const Launch *launch) {
   if (!sees(launch, launch->file, launch->link))
      return "its file has been deleted, or lies outside its root folder";
   OWNED char *processes = path_as_seen_by(launch, "/proc/stat");
   if (!sees(launch, settings.tool_folder, settings.tool_folder) || access(processes, F_OK) != 0)
      return "it runs in a root folder that lacks the tool or /proc";
   const char *setting = value_in((char **)launch->environment.items, "TMPDIR");
   OWNED char *temporary = path_as_seen_by(launch, setting && *setting ? setting : "/tmp");
   if (!is_folder(temporary) || access(temporary, W_OK) != 0)
      return "its TMPDIR cannot be written";
   return limit_in_the_way(launch->pid);
}

char *obstacle_to_checking(Launch *launch, ProgramFacts facts) {
   if (!read_details(launch))
      return format("its process cannot be read: %s", strerror(errno));
   if (is_valgrind(launch))
      return copy("the test runs it under Valgrind itself. Switch that off to check it here");
   if (facts.sanitizer)
      return format("it was built with %s, which cannot run under Valgrind", facts.sanitizer);
   const char *reason =
      !facts.is_amd64 ? "it is not an amd64 program"
      : launch->facts.is_privileged
         ? "it is set-user-ID, set-group-ID or has capabilities, which Valgrind refuses"
         : surroundings_in_the_way(launch);
   return reason ? copy(reason) : NULL;
}
