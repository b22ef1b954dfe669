/* Reads the header and sections of an ELF file. */
#include "objects/elf_file.h"

#include "core/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

/* A sparse file can claim a table of any size, and running out of memory is fatal. */
#define LARGEST_COPY (1UL << 30)

Bool elf_is_supported(const Elf64_Ehdr *header) {
   return VG_(memcmp)(header->e_ident, ELFMAG, SELFMAG) == 0 &&
          header->e_ident[EI_CLASS] == ELFCLASS64 && header->e_machine == EM_X86_64 &&
          (header->e_type == ET_EXEC || header->e_type == ET_DYN);
}

Bool elf_open(ElfFile *file, const HChar *path) {
   return elf_adopt(file, VG_(fd_open)(path, VKI_O_RDONLY | VKI_O_NONBLOCK, 0));
}

Bool elf_adopt(ElfFile *file, Int descriptor) {
   struct vg_stat status;
   *file = (ElfFile){.fd = descriptor};
   if (file->fd < 0)
      return False;
   if (VG_(fstat)(file->fd, &status) == 0 && VKI_S_ISREG(status.mode)) {
      file->device = status.dev;
      file->inode = status.ino;
      file->size = status.size;
      if (elf_read(file, 0, &file->header, sizeof file->header) && elf_is_supported(&file->header))
         return True;
   }
   elf_close(file);
   return False;
}

Bool elf_reopen(ElfFile *file, const HChar *path, ULong device, ULong inode) {
   if (!elf_open(file, path))
      return False;
   if (file->device == device && file->inode == inode)
      return True;
   elf_close(file);
   return False;
}

void elf_close(ElfFile *file) {
   VG_(close)(file->fd);
   VG_(free)(file->sections);
   VG_(free)(file->section_names);
   *file = (ElfFile){.fd = -1};
}

static Bool holds(const ElfFile *file, ULong offset, ULong size) {
   return offset <= file->size && size <= file->size - offset && size <= LARGEST_COPY;
}

Bool elf_read(const ElfFile *file, ULong offset, void *buffer, ULong size) {
   if (!holds(file, offset, size))
      return False;
   for (ULong done = 0; done < size;) {
      SysRes result =
         VG_(pread)(file->fd, (UChar *)buffer + done, (Int)(size - done), (OffT)(offset + done));
      if (sr_isError(result) || sr_Res(result) == 0)
         return False;
      done += sr_Res(result);
   }
   return True;
}

void *elf_copy(const ElfFile *file, ULong offset, ULong size) {
   if (!holds(file, offset, size))
      return NULL;
   UChar *copy = VG_(malloc)("objects.elf_copy", size + 1);
   copy[size] = 0;
   if (elf_read(file, offset, copy, size))
      return copy;
   VG_(free)(copy);
   return NULL;
}

void *elf_copy_section(const ElfFile *file, const Elf64_Shdr *section) {
   if (section->sh_type == SHT_NOBITS || (section->sh_flags & SHF_COMPRESSED))
      return NULL;
   return elf_copy(file, section->sh_offset, section->sh_size);
}

void elf_read_sections(ElfFile *file) {
   const Elf64_Ehdr *header = &file->header;
   Elf64_Shdr first;
   if (file->sections || header->e_shoff == 0 || header->e_shentsize != sizeof first ||
       !elf_read(file, header->e_shoff, &first, sizeof first))
      return;
   /* Numbers too large for the header are kept in the first section. */
   UInt count = header->e_shnum ? header->e_shnum : (UInt)first.sh_size;
   UInt names = header->e_shstrndx == SHN_XINDEX ? first.sh_link : header->e_shstrndx;
   file->sections = elf_copy(file, header->e_shoff, count * sizeof first);
   if (!file->sections)
      return;
   file->section_count = count;
   if (names < count)
      file->section_names = elf_copy_section(file, &file->sections[names]);
   if (file->section_names)
      file->section_names_size = file->sections[names].sh_size;
}

const HChar *elf_section_name(const ElfFile *file, const Elf64_Shdr *section) {
   return section->sh_name < file->section_names_size ? file->section_names + section->sh_name : "";
}

static Bool has_contents(const Elf64_Shdr *section) {
   return section->sh_type != SHT_NOBITS && section->sh_size > 0;
}

const Elf64_Shdr *elf_section_named(const ElfFile *file, const HChar *name) {
   for (UInt i = 0; i < file->section_count; i++) {
      const Elf64_Shdr *section = &file->sections[i];
      if (has_contents(section) && VG_(strcmp)(elf_section_name(file, section), name) == 0)
         return section;
   }
   return NULL;
}

const Elf64_Shdr *elf_section_of_type(const ElfFile *file, UInt type) {
   for (UInt i = 0; i < file->section_count; i++)
      if (has_contents(&file->sections[i]) && file->sections[i].sh_type == type)
         return &file->sections[i];
   return NULL;
}

void elf_read_build_id(const ElfFile *file, HChar *text) {
   struct {
      Elf64_Nhdr header;
      HChar owner[4];
      UChar id[LONGEST_BUILD_ID];
   } note;
   const SizeT id_offset = sizeof note - sizeof note.id;
   const Elf64_Shdr *section = elf_section_named(file, ".note.gnu.build-id");
   text[0] = 0;
   if (!section || section->sh_size < id_offset || section->sh_size > sizeof note ||
       !elf_read(file, section->sh_offset, &note, section->sh_size) ||
       note.header.n_type != NT_GNU_BUILD_ID || note.header.n_descsz > section->sh_size - id_offset)
      return;
   for (UInt i = 0; i < note.header.n_descsz; i++)
      text += VG_(sprintf)(text, "%02x", note.id[i]);
}
