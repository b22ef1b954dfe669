/* Computes fingerprints of files. A file's stamp is a hash of its inode, size, times and build ID.
   Where no two versions of the file can share all of these, the stamp saves hashing the
   contents. */
#include "objects/fingerprint.h"

#include "base/hash.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vki.h"

/* ctime advances in ticks, so a file that was just written may be written again with the same
   ctime. The clock is read only once, before a seccomp filter of the program's could forbid
   that. */
static Bool has_settled(const struct vg_stat *status) {
   enum { SECONDS_TO_SETTLE = 2 };
   static struct vki_timeval start;
   if (!start.tv_sec)
      VG_(gettimeofday)(&start, NULL);
   return (Long)status->ctime + SECONDS_TO_SETTLE <= start.tv_sec;
}

/* Whether ctime can be trusted. No program can set it on a mounted disk, but whoever builds an
   image, such as a squashfs, chooses it. It then has whole seconds, or equals mtime. */
static Bool has_own_time_of_change(const struct vg_stat *status) {
   return status->ctime_nsec &&
          (status->ctime != status->mtime || status->ctime_nsec != status->mtime_nsec);
}

/* 0 if other contents could have the same stamp. */
static ULong stamp_of(const ElfFile *file) {
   enum { SHORTEST_HASH_IN_DIGITS = 32 };
   struct vg_stat status;
   HChar build_id[BUILD_ID_ROOM];
   elf_read_build_id(file, build_id);
   SizeT digits = VG_(strlen)(build_id);
   if (VG_(fstat)(file->fd, &status) != 0 || !has_settled(&status) ||
       (!has_own_time_of_change(&status) && digits < SHORTEST_HASH_IN_DIGITS))
      return 0;
   const ULong facts[] = {status.dev,        status.ino,   status.size,       status.mtime,
                          status.mtime_nsec, status.ctime, status.ctime_nsec, digits};
   return hash_bytes(hash_bytes(0, facts, sizeof facts), build_id, digits);
}

static ULong hash_of_contents(const ElfFile *file) {
   static UChar buffer[1 << 16];
   ULong hash = 1;
   for (ULong offset = 0; hash && offset < file->size; offset += sizeof buffer) {
      ULong size = VG_MIN(sizeof buffer, file->size - offset);
      hash = elf_read(file, offset, buffer, size) ? hash_bytes(hash, buffer, size) : 0;
   }
   return hash;
}

ULong fingerprint_of_file(const HChar *path) {
   ElfFile file;
   if (!elf_open(&file, path))
      return 0;
   elf_read_sections(&file);
   ULong stamp = stamp_of(&file);
   ULong fingerprint = stamp ? stamp : hash_of_contents(&file);
   elf_close(&file);
   return fingerprint;
}

void take_stamp(Object *object, const ElfFile *file) { object->stamp = stamp_of(file); }

ULong contents_of(Object *object) {
   ElfFile file;
   if (!object->contents && elf_reopen(&file, object->path, object->device, object->inode)) {
      object->contents = hash_of_contents(&file);
      elf_close(&file);
   }
   return object->contents;
}
