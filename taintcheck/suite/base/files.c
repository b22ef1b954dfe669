/* Joins and compares paths, and reads files. */
#include "suite/base/files.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_from(const char *folder, const char *path) {
   OWNED char *joined = format("%s/%s", *path == '/' ? "" : folder, path);
   char *result = zeroed(strlen(joined) + 2), *end = result;
   for (char *rest = joined; rest;) {
      const char *name = strsep(&rest, "/");
      if (text_equals(name, "..")) {
         while (end > result && *--end != '/')
            continue;
      } else if (*name && !text_equals(name, ".")) {
         *end++ = '/';
         end = stpcpy(end, name);
      }
   }
   if (end == result)
      *end++ = '/';
   *end = '\0';
   return result;
}

const char *path_within(const char *folder, const char *path) {
   const char *rest = text_equals(folder, "/") ? path : text_after(path, folder);
   return rest && *rest == '/' ? rest + 1 : NULL;
}

const char *last_name(const char *path) {
   const char *last_slash = strrchr(path, '/');
   return last_slash ? last_slash + 1 : path;
}

char *find_on_path(const char *name) {
   const char *setting = getenv("PATH");
   OWNED char *folders = copy(setting ? setting : "/usr/bin:/bin");
   for (char *rest = folders; rest;) {
      const char *folder = strsep(&rest, ":");
      OWNED char *path = format("%s/%s", *folder ? folder : ".", name);
      if (is_regular_file(path) && access(path, X_OK) == 0)
         return copy(path);
   }
   return NULL;
}

bool is_regular_file(const char *path) {
   struct stat status;
   return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_folder(const char *path) {
   struct stat status;
   return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool are_same_file(const char *path, const char *other) {
   struct stat first, second;
   return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
          first.st_ino == second.st_ino;
}

char *read_link(const char *path) {
   char target[PATH_MAX];
   ssize_t length = readlink(path, target, sizeof target);
   return length < 0 ? NULL : must(strndup(target, length));
}

char *read_file(const char *path, size_t limit, size_t *size) {
   int file = open(path, O_RDONLY | O_CLOEXEC);
   if (file < 0)
      return NULL;
   StringStream contents;
   FILE *out = open_string(&contents);
   char piece[16384];
   ssize_t count = 0;
   for (; limit && (count = read(file, piece, limit < sizeof piece ? limit : sizeof piece)) > 0;
        limit -= count)
      fwrite(piece, 1, count, out);
   int error = errno;
   close(file);
   char *text = close_string(&contents);
   *size = contents.size;
   if (count >= 0)
      return text;
   free(text);
   errno = error;
   return NULL;
}
