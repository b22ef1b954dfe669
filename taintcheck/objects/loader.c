/* A minimal ELF loader for the preload in a static program. It maps the segments and fills the GOT,
   which is all that the preload needs. */
#include "objects/loader.h"

#include "core/memory.h"
#include "objects/symbol_table.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

static Bool map_segment(const ElfFile *file, const Elf64_Phdr *segment, Addr base) {
   Addr start = VG_PGROUNDDN(base + segment->p_vaddr),
        end = base + segment->p_vaddr + segment->p_filesz;
   UInt protection = VKI_PROT_READ | (segment->p_flags & PF_W ? VKI_PROT_WRITE : 0) |
                     (segment->p_flags & PF_X ? VKI_PROT_EXEC : 0);
   if (sr_isError(VG_(am_mmap_file_fixed_client)(start, VG_PGROUNDUP(end) - start, protection,
                                                 file->fd,
                                                 (Off64T)VG_PGROUNDDN(segment->p_offset))))
      return False;
   VG_(di_notify_mmap)(start, False, -1);
   return True;
}

static Object *map_segments(const ElfFile *file, const Elf64_Phdr *segments) {
   const Elf64_Phdr *end = segments + file->header.e_phnum;
   SizeT size = 0;
   for (const Elf64_Phdr *segment = segments; segment < end; segment++)
      size = VG_MAX(size, segment->p_vaddr + segment->p_memsz);
   SysRes room = VG_(am_mmap_anon_float_client)(VG_PGROUNDUP(size), VKI_PROT_NONE);
   Addr last = 0;
   for (const Elf64_Phdr *segment = segments; segment < end && !sr_isError(room); segment++) {
      if (segment->p_type != PT_LOAD)
         continue;
      if (!map_segment(file, segment, sr_Res(room)))
         return NULL;
      last = sr_Res(room) + segment->p_vaddr;
   }
   objects_note_first_mapping(last);
   return object_at(last);
}

Object *load_object(const HChar *path) {
   ElfFile file;
   if (!elf_open(&file, path))
      return NULL;
   Elf64_Phdr *segments =
      elf_copy(&file, file.header.e_phoff, file.header.e_phnum * sizeof *segments);
   Object *object = segments ? map_segments(&file, segments) : NULL;
   VG_(free)(segments);
   elf_close(&file);
   return object;
}

static void relocate(const Image *image, const Elf64_Rela *relocation,
                     Addr (*resolve)(const HChar *name)) {
   UInt type = ELF64_R_TYPE(relocation->r_info);
   const Elf64_Sym *symbol =
      (const Elf64_Sym *)image->dynamic_symbols + ELF64_R_SYM(relocation->r_info);
   if (type == R_X86_64_GLOB_DAT || type == R_X86_64_JUMP_SLOT)
      *(Addr *)(image->object.bias + relocation->r_offset) =
         symbol->st_shndx ? image->object.bias + symbol->st_value
                          : resolve((const HChar *)image->dynamic_names + symbol->st_name);
}

void link_object(Object *object, Addr (*resolve)(const HChar *name)) {
   ElfFile file;
   if (!open_image_file(image_of(object), &file))
      return;
   for (const Elf64_Shdr *section = file.sections; section < file.sections + file.section_count;
        section++) {
      const Elf64_Rela *relocations = (const Elf64_Rela *)(object->bias + section->sh_addr);
      for (SizeT index = 0;
           section->sh_type == SHT_RELA && index < section->sh_size / sizeof *relocations; index++)
         relocate(image_of(object), &relocations[index], resolve);
   }
   elf_close(&file);
}
