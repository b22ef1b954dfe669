/* Works out the path of the cache's folder from the flag or the environment, and makes what is
   missing of it. */
#include "features/cache/location.h"

#include "core/syscalls.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

static HChar *joined(const HChar *folder, const HChar *name) {
   HChar *path = VG_(malloc)("taintcheck.cache", VG_(strlen)(folder) + VG_(strlen)(name) + 2);
   VG_(sprintf)(path, "%s/%s", folder, name);
   return path;
}

static Bool exists(const HChar *path) {
   struct vg_stat status;
   return !sr_isError(VG_(stat)(path, &status));
}

static const HChar *absolute_path_in(const HChar *variable) {
   const HChar *path = VG_(getenv)(variable);
   return path && path[0] == '/' ? path : NULL;
}

/* A shell leaves the tilde in --cache-dir=~/c as it is. */
static HChar *under_home(const HChar *chosen) {
   const HChar *home = absolute_path_in("HOME");
   Bool names_a_user = chosen[1] && chosen[1] != '/';
   if (home && !names_a_user)
      return joined(home, chosen + 1 + (chosen[1] == '/'));
   VG_(fmsg)
   ("--cache-dir=%s: %s. Give the folder's full path.\n", chosen,
    names_a_user ? "a user's name after ~ is not looked up" : "HOME is not set to a full path");
   VG_(exit)(1);
}

static HChar *chosen_path(const HChar *chosen) {
   const HChar *start = VG_(get_startup_wd)();
   if (chosen[0] == '~')
      return under_home(chosen);
   if (chosen[0] == '/')
      return joined("", chosen + 1);
   return start ? joined(start, chosen) : NULL;
}

/* A home that does not exist, such as /nonexistent, is not ours to make. */
static HChar *default_path(void) {
   const HChar *caches = absolute_path_in("XDG_CACHE_HOME"), *home = absolute_path_in("HOME");
   if (caches)
      return joined(caches, "taintcheck");
   return home && exists(home) ? joined(home, ".cache/taintcheck") : NULL;
}

/* Under sudo, HOME may still be the user's, who could not use a ~/.cache that root has made. */
static Bool is_own_or_public(const struct vg_stat *folder) {
   return folder->uid == (UInt)VG_(geteuid)() || (folder->mode & VKI_S_IWOTH);
}

static void make_missing_folders(HChar *path, Bool is_chosen) {
   struct vg_stat above;
   Bool may_make = !sr_isError(VG_(stat)("/", &above)) && (is_chosen || is_own_or_public(&above));
   for (HChar *end = path + 1; end[-1]; end++) {
      HChar next = *end;
      if (next && next != '/')
         continue;
      *end = '\0';
      /* The second call undoes the umask. */
      if (may_make && !sr_isError(raw_syscall(__NR_mkdir, (UWord)path, VKI_S_IRWXU, 0, 0)))
         raw_syscall(__NR_chmod, (UWord)path, VKI_S_IRWXU, 0, 0);
      may_make = !sr_isError(VG_(stat)(path, &above)) && (is_chosen || is_own_or_public(&above));
      *end = next;
   }
}

const HChar *make_cache_folder(const HChar *chosen) {
   HChar *path = chosen ? chosen_path(chosen) : default_path();
   if (path && !exists(path))
      make_missing_folders(path, chosen != NULL);
   return path;
}
