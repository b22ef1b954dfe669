/* Opens, replaces and removes those files. */
#include "features/cache/folder.h"

#include "core/memory.h"
#include "core/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"
#include "pub_tool_xarray.h"

#define PREFIX "code-"

enum { LONGEST_NAME = 64, NO_LINKS = 0400000 };

static HChar folder[VKI_PATH_MAX];

Bool choose_folder(const HChar *chosen) {
   const HChar *cache = VG_(getenv)("XDG_CACHE_HOME"), *home = VG_(getenv)("HOME"),
               *start = VG_(get_startup_wd)();
   if (chosen && (chosen[0] == '/' || start))
      VG_(snprintf)(folder, sizeof folder, "%s/%s", chosen[0] == '/' ? "" : start, chosen);
   else if (!chosen && cache && cache[0] == '/')
      VG_(snprintf)(folder, sizeof folder, "%s/taintcheck", cache);
   else if (!chosen && home && home[0] == '/')
      VG_(snprintf)(folder, sizeof folder, "%s/.cache/taintcheck", home);
   return folder[0] && VG_(strlen)(folder) + LONGEST_NAME + 2 < sizeof folder;
}

static Bool is_private(const struct vg_stat *status) {
   return status->uid == (UInt)VG_(geteuid)() && !(status->mode & (VKI_S_IWGRP | VKI_S_IWOTH));
}

static Bool has_private_folder(void) {
   struct vg_stat status;
   return !sr_isError(VG_(stat)(folder, &status)) && VKI_S_ISDIR(status.mode) &&
          is_private(&status);
}

static void make_folder(void) {
   for (HChar *end = folder + 1;; end++) {
      HChar next = *end;
      if (next && next != '/')
         continue;
      *end = '\0';
      raw_syscall(__NR_mkdir, (UWord)folder, VKI_S_IRWXU, 0, 0);
      *end = next;
      if (!next)
         return;
   }
}

Range map_cache_file(ULong key) {
   HChar path[VKI_PATH_MAX];
   struct vg_stat status;
   Range mapped = {0, 0};
   VG_(sprintf)(path, "%s/" PREFIX "%016llx", folder, key);
   Int file =
      has_private_folder() ? VG_(fd_open)(path, VKI_O_RDONLY | VKI_O_NONBLOCK | NO_LINKS, 0) : -1;
   if (file < 0)
      return mapped;
   if (VG_(fstat)(file, &status) == 0 && VKI_S_ISREG(status.mode) && is_private(&status) &&
       status.size > 0) {
      SysRes result = VG_(am_mmap_file_float_valgrind)(status.size, VKI_PROT_READ, file, 0);
      mapped = sr_isError(result) ? mapped : (Range){sr_Res(result), status.size};
      /* Its time says when it was last used. */
      raw_syscall(__NR_utimensat, file, 0, 0, 0);
   }
   VG_(close)(file);
   return mapped;
}

Bool write_piece(Int file, const void *bytes, SizeT size) {
   for (SizeT done = 0; done < size;) {
      SysRes result = raw_syscall(__NR_write, file, (UWord)bytes + done, size - done, 0);
      if (sr_isError(result) || !sr_Res(result))
         return False;
      done += sr_Res(result);
   }
   return True;
}

/* A write past the program's limit on files would end it with a signal. */
static Bool may_write_files(void) {
   enum { LIMIT_ON_FILE_SIZE = 1 };
   struct vki_rlimit limit;
   return VG_(getrlimit)(LIMIT_ON_FILE_SIZE, &limit) == 0 && limit.rlim_cur == ~0UL;
}

Bool replace_cache_file(ULong key, Bool (*write)(Int file, void *context), void *context) {
   HChar path[VKI_PATH_MAX], draft[VKI_PATH_MAX];
   if (!may_write_files())
      return False;
   if (!has_private_folder())
      make_folder();
   VG_(sprintf)(path, "%s/" PREFIX "%016llx", folder, key);
   VG_(sprintf)(draft, "%s.%d.%u", path, VG_(getpid)(), VG_(read_millisecond_timer)());
   Int file = has_private_folder() ? VG_(fd_open)(draft, VKI_O_WRONLY | VKI_O_CREAT | VKI_O_EXCL,
                                                  VKI_S_IRUSR | VKI_S_IWUSR)
                                   : -1;
   if (file < 0)
      return False;
   Bool is_written = write(file, context);
   VG_(close)(file);
   if (is_written && VG_(rename)(draft, path) == 0)
      return True;
   VG_(unlink)(draft);
   return False;
}

typedef struct {
   ULong used_at, size;
   HChar name[LONGEST_NAME];
} Listed;

static Int compare_ages(const void *one, const void *other) {
   return (((const Listed *)one)->used_at > ((const Listed *)other)->used_at) -
          (((const Listed *)one)->used_at < ((const Listed *)other)->used_at);
}

static void list_file(XArray *files, const HChar *name) {
   HChar path[VKI_PATH_MAX];
   struct vg_stat status;
   if (VG_(strncmp)(name, PREFIX, sizeof PREFIX - 1) != 0 || VG_(strlen)(name) >= LONGEST_NAME)
      return;
   VG_(sprintf)(path, "%s/%s", folder, name);
   if (sr_isError(VG_(stat)(path, &status)))
      return;
   Listed file = {status.mtime * 1000000000 + status.mtime_nsec, status.size, ""};
   VG_(strcpy)(file.name, name);
   VG_(addToXA)(files, &file);
}

void trim_folder(ULong most_bytes) {
   static _Alignas(8) HChar buffer[1 << 14];
   Int listing = VG_(fd_open)(folder, VKI_O_RDONLY, 0);
   if (listing < 0)
      return;
   XArray *files = VG_(newXA)(VG_(malloc), "taintcheck.cache", VG_(free), sizeof(Listed));
   for (Int size = 0;
        (size = VG_(getdents64)(listing, (struct vki_dirent64 *)buffer, sizeof buffer)) > 0;)
      for (HChar *next = buffer; next < buffer + size;
           next += ((struct vki_dirent64 *)next)->d_reclen)
         list_file(files, ((struct vki_dirent64 *)next)->d_name);
   VG_(setCmpFnXA)(files, compare_ages);
   VG_(sortXA)(files);
   ULong total = 0;
   for (Word index = VG_(sizeXA)(files); index-- > 0;) {
      const Listed *file = VG_(indexXA)(files, index);
      total += file->size;
      if (total > most_bytes)
         raw_syscall(__NR_unlinkat, listing, (UWord)file->name, 0, 0);
   }
   VG_(deleteXA)(files);
   VG_(close)(listing);
}
