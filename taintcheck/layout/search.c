/* The debuginfod client is loaded only when it is needed, so it need not be installed. */
#include "layout/search.h"

#include <dlfcn.h>
#include <elfutils/libdwelf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SYSTEM_DEBUG_FOLDER "/usr/lib/debug"

typedef struct {
   const unsigned char *bytes;
   ssize_t size;
} BuildId;

char *fetch_from_servers(const void *build_id, int size) {
   const char *servers = getenv("DEBUGINFOD_URLS");
   void *library = servers && *servers ? dlopen("libdebuginfod.so.1", RTLD_NOW) : NULL;
   void *(*begin)(void) = library ? dlsym(library, "debuginfod_begin") : NULL;
   int (*find)(void *, const void *, int, char **) =
      library ? dlsym(library, "debuginfod_find_debuginfo") : NULL;
   void *client = begin && find ? begin() : NULL;
   char *path = NULL;
   int result = client ? find(client, build_id, size, &path) : -ELIBACC;
   errno = -result;
   return result >= 0 ? path : NULL;
}

/* libdw takes any file of the right name, though another build's gives other types. */
static bool has_id(Dwarf *dwarf, BuildId wanted) {
   const void *id = NULL;
   return dwarf && dwelf_elf_gnu_build_id(dwarf_getelf(dwarf), &id) == wanted.size &&
          memcmp(id, wanted.bytes, wanted.size) == 0;
}

static bool try_file(Dwarf *dwarf, BuildId wanted, const char *folder, const char *middle,
                     const char *name) {
   char path[PATH_MAX];
   int file = snprintf(path, sizeof path, "%s%s%s", folder, middle, name) < PATH_MAX
                 ? open(path, O_RDONLY | O_NONBLOCK)
                 : -1;
   Dwarf *shared = file >= 0 ? dwarf_begin(file, DWARF_C_READ) : NULL;
   if (!has_id(shared, wanted))
      return false;
   dwarf_setalt(dwarf, shared);
   return true;
}

/* The folder may stand for the root, or for the system's folder of debug files. */
static bool search_folder(Dwarf *dwarf, BuildId wanted, const char *folder, const char *name) {
   enum { LONGEST_ID = 64 };
   char by_id[sizeof "/.debug" + 2UL * LONGEST_ID], *end = by_id;
   for (ssize_t i = 0; i < wanted.size && i < LONGEST_ID; i++)
      end += sprintf(end, i ? "%02x" : "%02x/", wanted.bytes[i]);
   (void)sprintf(end, ".debug");
   const char *slash = strrchr(name, '/'), *last = slash ? slash + 1 : name,
              *in_dwz = strstr(name, ".dwz/");
   return try_file(dwarf, wanted, folder, "/.build-id/", by_id) ||
          try_file(dwarf, wanted, folder, SYSTEM_DEBUG_FOLDER "/.build-id/", by_id) ||
          try_file(dwarf, wanted, folder, "/", name) ||
          (in_dwz && try_file(dwarf, wanted, folder, "/", in_dwz)) ||
          try_file(dwarf, wanted, folder, "/.dwz/", last) ||
          try_file(dwarf, wanted, folder, "/", last);
}

bool find_dwz_file(Dwarf *dwarf, const char *extra_folder) {
   const char *name = NULL;
   const void *id = NULL;
   ssize_t size = dwelf_dwarf_gnu_debugaltlink(dwarf, &name, &id);
   BuildId wanted = {id, size};
   if (size <= 0 || has_id(dwarf_getalt(dwarf), wanted) ||
       (extra_folder && search_folder(dwarf, wanted, extra_folder, name)))
      return true;
   const char *fetched = fetch_from_servers(id, (int)size);
   return fetched && try_file(dwarf, wanted, "", "", fetched);
}
