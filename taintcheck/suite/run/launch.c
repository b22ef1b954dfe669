/* Reads a new process's program, arguments and environment from /proc. */
#include "suite/run/launch.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <elf.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>

bool open_launch(Launch *launch, pid_t pid) {
   *launch = (Launch){.pid = pid};
   snprintf(launch->link, sizeof launch->link, "/proc/%d/exe", pid);
   launch->facts = facts_of_program(launch->link);
   launch->file = read_link(launch->link);
   return launch->file;
}

static char *read_own_file(const Launch *launch, const char *name, size_t *size) {
   OWNED char *path = format("/proc/%d/%s", launch->pid, name);
   return read_file(path, SIZE_MAX, size);
}

/* Returns the memory that holds the strings. */
static char *read_strings(const Launch *launch, const char *name, List *strings) {
   size_t size = 0;
   char *text = read_own_file(launch, name, &size);
   for (size_t start = 0; text && start < size; start += strlen(text + start) + 1)
      list_add(strings, text + start);
   return text;
}

/* The kernel puts that path at the top of the stack, and a word of zeros after it. */
static char *read_started_as(const Launch *launch) {
   size_t size = 0;
   OWNED char *vector = read_own_file(launch, "auxv", &size);
   const Elf64_auxv_t *entries = (const Elf64_auxv_t *)vector;
   long words[PATH_MAX / sizeof(long) + 1] = {0};
   for (size_t entry = 0; vector && entry < size / sizeof *entries; entry++) {
      if (entries[entry].a_type != AT_EXECFN)
         continue;
      const long *path = (const long *)entries[entry].a_un.a_val;
      for (size_t index = 0; index + 1 < COUNT_OF(words); index++) {
         words[index] = ptrace(PTRACE_PEEKDATA, launch->pid, path + index, NULL);
         if (memchr(&words[index], '\0', sizeof *words) || words[index] == -1)
            break;
      }
   }
   return copy(words[0] && words[0] != -1 ? (const char *)words : launch->file);
}

bool read_details(Launch *launch) {
   if (!launch->started_as) {
      OWNED char *link = format("/proc/%d/cwd", launch->pid);
      launch->started_as = read_started_as(launch);
      launch->storage[0] = read_strings(launch, "cmdline", &launch->arguments);
      launch->storage[1] = read_strings(launch, "environ", &launch->environment);
      launch->folder = read_link(link);
      /* Linux before 5.18 lets a program have no argv[0]. */
      if (!launch->arguments.count)
         list_add(&launch->arguments, "");
   }
   return launch->storage[0] && launch->storage[1] && launch->folder;
}

void close_launch(Launch *launch) {
   free(launch->file);
   free(launch->started_as);
   free(launch->folder);
   free(launch->storage[0]);
   free(launch->storage[1]);
   list_clear(&launch->arguments, NULL);
   list_clear(&launch->environment, NULL);
}

bool is_valgrind(const Launch *launch) {
   return launch->facts.is_static && text_matches("*-amd64-linux", launch->file);
}

const char *value_in(char *const *environment, const char *name) {
   for (; environment && *environment; environment++) {
      const char *rest = text_after(*environment, name);
      if (rest && *rest == '=')
         return rest + 1;
   }
   return NULL;
}

char *path_as_seen_by(const Launch *launch, const char *path) {
   return format("/proc/%d/%s%s", launch->pid, *path == '/' ? "root" : "cwd/", path);
}
