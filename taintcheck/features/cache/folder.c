/* Opens, replaces and removes the cache's files. The folder is opened anew for each of these, so
   that the program never finds a descriptor of ours. */
#include "features/cache/folder.h"

#include "base/confinement.h"
#include "base/hash.h"
#include "core/memory.h"
#include "core/syscalls.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"
#include "pub_tool_xarray.h"

#define PREFIX "code-"
#define NAME_FORMAT PREFIX "%016llx"

enum { LONGEST_NAME = 64, ONLY_FOLDER = 0200000, NO_LINKS = 0400000, OF_LINK_ITSELF = 0x100 };
/* A file up to this size is copied, since the core's table of mappings is small. */
enum { LARGEST_COPIED = 1 << 15 };

static const HChar *folder_path;
static struct vg_stat settled;

static Bool is_private(const struct vg_stat *status) {
   return status->uid == (UInt)VG_(geteuid)() && !(status->mode & (VKI_S_IWGRP | VKI_S_IWOTH));
}

Bool settle_folder(const HChar *path) {
   folder_path = path;
   return !sr_isError(VG_(stat)(path, &settled)) && VKI_S_ISDIR(settled.mode) &&
          is_private(&settled);
}

Bool may_use_folder(void) { return !program_filters_calls; }

/* A descriptor, or -1. After a chroot or a mount, the path may name another folder. */
static Int open_folder(void) {
   struct vg_stat status;
   Int folder = may_use_folder() ? VG_(fd_open)(folder_path, VKI_O_RDONLY | ONLY_FOLDER, 0) : -1;
   if (folder < 0)
      return -1;
   if (VG_(fstat)(folder, &status) == 0 && status.dev == settled.dev && status.ino == settled.ino &&
       status.uid == settled.uid && is_private(&status))
      return folder;
   VG_(close)(folder);
   return -1;
}

static Int open_in(Int folder, const HChar *name, UInt flags) {
   SysRes result = raw_syscall(__NR_openat, folder, (UWord)name, flags | VKI_O_NONBLOCK | NO_LINKS,
                               VKI_S_IRUSR | VKI_S_IWUSR);
   return sr_isError(result) ? -1 : (Int)sr_Res(result);
}

static Range bytes_of(Int file, SizeT size) {
   if (size > LARGEST_COPIED) {
      SysRes result = VG_(am_mmap_file_float_valgrind)(size, VKI_PROT_READ, file, 0);
      return sr_isError(result) ? (Range){0, 0} : (Range){sr_Res(result), size};
   }
   void *copy = VG_(malloc)("taintcheck.cache", size);
   if (VG_(read)(file, copy, (Int)size) == (Int)size)
      return (Range){(Addr)copy, size};
   VG_(free)(copy);
   return (Range){0, 0};
}

/* A descriptor, or -1 if there is no file to trust. */
static Int open_cache_file(ULong key, SizeT *size) {
   HChar name[LONGEST_NAME];
   struct vg_stat status;
   Int folder = open_folder();
   if (folder < 0)
      return -1;
   VG_(sprintf)(name, NAME_FORMAT, key);
   Int file = open_in(folder, name, VKI_O_RDONLY);
   VG_(close)(folder);
   if (file < 0)
      return -1;
   if (VG_(fstat)(file, &status) == 0 && VKI_S_ISREG(status.mode) && is_private(&status) &&
       status.size > 0) {
      *size = status.size;
      /* Trimming goes by the time of modification, so mark the file as just used. */
      raw_syscall(__NR_utimensat, file, 0, 0, 0);
      return file;
   }
   VG_(close)(file);
   return -1;
}

Range load_cache_file(ULong key) {
   SizeT size = 0;
   Int file = open_cache_file(key, &size);
   if (file < 0)
      return (Range){0, 0};
   Range bytes = bytes_of(file, size);
   VG_(close)(file);
   return bytes;
}

Range read_whole_file(ULong key, SizeT largest) {
   FileStart start;
   SizeT size = 0;
   Int file = open_cache_file(key, &size);
   if (file < 0)
      return (Range){0, 0};
   size -= sizeof start;
   void *bytes = size && size <= largest && VG_(read)(file, &start, sizeof start) == sizeof start &&
                       start.key == key
                    ? VG_(malloc)("taintcheck.cache", size)
                    : NULL;
   Bool is_whole = bytes && VG_(read)(file, bytes, (Int)size) == (Int)size &&
                   start.checksum == hash_bytes(key, bytes, size);
   VG_(close)(file);
   if (is_whole)
      return (Range){(Addr)bytes, size};
   VG_(free)(bytes);
   return (Range){0, 0};
}

void release_cache_file(Range bytes) {
   if (bytes.size > LARGEST_COPIED)
      VG_(am_munmap_valgrind)(bytes.start, VG_PGROUNDUP(bytes.size));
   else
      VG_(free)((void *)bytes.start);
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
   HChar name[LONGEST_NAME], draft[LONGEST_NAME];
   Int folder = open_folder();
   if (folder < 0)
      return False;
   VG_(sprintf)(name, NAME_FORMAT, key);
   VG_(sprintf)(draft, "%s.%d.%u", name, VG_(getpid)(), VG_(read_millisecond_timer)());
   Int file =
      may_write_files() ? open_in(folder, draft, VKI_O_WRONLY | VKI_O_CREAT | VKI_O_EXCL) : -1;
   Bool is_in_place = False;
   if (file >= 0) {
      /* The program may have set any umask. */
      raw_syscall(__NR_fchmod, file, VKI_S_IRUSR | VKI_S_IWUSR, 0, 0);
      Bool is_written = write(file, context);
      VG_(close)(file);
      is_in_place = is_written && !sr_isError(raw_syscall(__NR_renameat, folder, (UWord)draft,
                                                          folder, (UWord)name));
      if (!is_in_place)
         raw_syscall(__NR_unlinkat, folder, (UWord)draft, 0, 0);
   }
   VG_(close)(folder);
   return is_in_place;
}

typedef struct {
   ULong key;
   const void *bytes;
   SizeT size;
} Whole;

static Bool write_whole(Int file, void *context) {
   const Whole *whole = context;
   FileStart start = {hash_bytes(whole->key, whole->bytes, whole->size), whole->key};
   return write_piece(file, &start, sizeof start) && write_piece(file, whole->bytes, whole->size);
}

Bool write_whole_file(ULong key, const void *bytes, SizeT size) {
   return replace_cache_file(key, write_whole, &(Whole){key, bytes, size});
}

typedef struct {
   ULong used_at, size, key;
   HChar name[LONGEST_NAME];
} Listed;

static Int compare_ages(const void *one, const void *other) {
   return (((const Listed *)one)->used_at > ((const Listed *)other)->used_at) -
          (((const Listed *)one)->used_at < ((const Listed *)other)->used_at);
}

/* 0 unless it is the name of one of our files, or of a draft that a killed run has left. */
static ULong key_in_name(const HChar *name) {
   HChar expected[LONGEST_NAME];
   if (VG_(strncmp)(name, PREFIX, sizeof PREFIX - 1) != 0 || VG_(strlen)(name) >= LONGEST_NAME)
      return 0;
   ULong key = VG_(strtoull16)(name + sizeof PREFIX - 1, NULL);
   UInt length = VG_(sprintf)(expected, NAME_FORMAT, key);
   if (VG_(strncmp)(name, expected, length) != 0)
      return 0;
   return VG_(strspn)(name + length, ".0123456789") == VG_(strlen)(name + length) ? key : 0;
}

static void list_file(XArray *files, Int folder, const HChar *name) {
   struct vki_stat status;
   ULong key = key_in_name(name);
   if (!key ||
       sr_isError(
          raw_syscall(__NR_newfstatat, folder, (UWord)name, (UWord)&status, OF_LINK_ITSELF)) ||
       !VKI_S_ISREG(status.st_mode) || status.st_uid != settled.uid)
      return;
   Listed file = {status.st_mtime * 1000000000 + status.st_mtime_nsec, status.st_size, key, ""};
   VG_(strcpy)(file.name, name);
   VG_(addToXA)(files, &file);
}

static Bool starts_with_its_key(Int folder, const Listed *listed) {
   FileStart start;
   Int file = open_in(folder, listed->name, VKI_O_RDONLY);
   if (file < 0)
      return False;
   Bool has_key = VG_(read)(file, &start, sizeof start) == sizeof start && start.key == listed->key;
   VG_(close)(file);
   return has_key;
}

void trim_folder(ULong most_bytes) {
   static _Alignas(8) HChar buffer[1 << 14];
   Int folder = open_folder();
   if (folder < 0)
      return;
   XArray *files = VG_(newXA)(VG_(malloc), "taintcheck.cache", VG_(free), sizeof(Listed));
   for (Int size = 0;
        (size = VG_(getdents64)(folder, (struct vki_dirent64 *)buffer, sizeof buffer)) > 0;)
      for (HChar *next = buffer; next < buffer + size;
           next += ((struct vki_dirent64 *)next)->d_reclen)
         list_file(files, folder, ((struct vki_dirent64 *)next)->d_name);
   VG_(setCmpFnXA)(files, compare_ages);
   VG_(sortXA)(files);
   ULong total = 0;
   for (Word index = VG_(sizeXA)(files); index-- > 0;) {
      const Listed *file = VG_(indexXA)(files, index);
      total += file->size;
      if (total > most_bytes && starts_with_its_key(folder, file))
         raw_syscall(__NR_unlinkat, folder, (UWord)file->name, 0, 0);
   }
   VG_(deleteXA)(files);
   VG_(close)(folder);
}
