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

/* 0 if `hash` is, or if the bytes cannot be read. */
static ULong with_bytes(ULong hash, const ElfFile *file, ULong start, ULong size) {
   static UChar buffer[1 << 16];
   for (ULong done = 0; hash && done < size; done += sizeof buffer) {
      ULong piece = VG_MIN(sizeof buffer, size - done);
      hash = elf_read(file, start + done, buffer, piece) ? hash_bytes(hash, buffer, piece) : 0;
   }
   return hash;
}

static ULong hash_of_contents(const ElfFile *file) { return with_bytes(1, file, 0, file->size); }

static ULong hash_of_symbols(const ElfFile *file) {
   const Elf64_Ehdr *header = &file->header;
   ULong hash = hash_bytes(0, file->sections, file->section_count * sizeof *file->sections);
   hash = with_bytes(hash, file, header->e_phoff, header->e_phnum * sizeof(Elf64_Phdr));
   for (const Elf64_Shdr *one = file->sections; one < file->sections + file->section_count; one++)
      if (one->sh_type == SHT_SYMTAB || one->sh_type == SHT_DYNSYM || one->sh_type == SHT_STRTAB)
         hash = with_bytes(hash, file, one->sh_offset, one->sh_size);
   return file->section_count ? hash : 0;
}

static ULong fingerprint_and_close(ElfFile *file, ULong (*hash_of)(const ElfFile *file)) {
   elf_read_sections(file);
   ULong stamp = stamp_of(file);
   ULong fingerprint = stamp ? stamp : hash_of(file);
   elf_close(file);
   return fingerprint;
}

ULong fingerprint_of_file(const HChar *path) {
   ElfFile file;
   return elf_open(&file, path) ? fingerprint_and_close(&file, hash_of_contents) : 0;
}

ULong fingerprint_of_symbols(Int descriptor) {
   ElfFile file;
   SysRes copy = VG_(dup)(descriptor);
   return !sr_isError(copy) && elf_adopt(&file, (Int)sr_Res(copy))
             ? fingerprint_and_close(&file, hash_of_symbols)
             : 0;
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
