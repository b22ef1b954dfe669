/* Recognises an ELF object among the program's mappings, and describes it. */
#include "objects/image.h"

#include "base/peek.h"
#include "objects/debug_file.h"
#include "objects/fingerprint.h"
#include "objects/libc.h"
#include "objects/relocations.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

/* No sum of a few numbers below this can overflow. */
#define LARGEST_ADDRESS (1UL << 47)
enum { LONGEST_SONAME = 255 };
/* DT_RELRSZ and DT_RELR, which are newer than some headers. */
enum { PACKED_SIZE_TAG = 35, PACKED_TAG = 36 };

static const HChar no_soname[] = "";

static Bool is_from_file(const Elf64_Phdr *segment) {
   return segment->p_type == PT_LOAD && segment->p_filesz > 0;
}

const Elf64_Phdr *image_segment_of_type(const Image *image, UInt type) {
   for (UInt i = 0; i < image->segment_count; i++)
      if (image->segments[i].p_type == type)
         return &image->segments[i];
   return NULL;
}

const Elf64_Phdr *image_segment_at(const Image *image, Addr addr) {
   for (UInt i = 0; i < image->segment_count; i++) {
      const Elf64_Phdr *segment = &image->segments[i];
      if (segment->p_type == PT_LOAD &&
          addr - image->object.bias - segment->p_vaddr < segment->p_memsz)
         return segment;
   }
   return NULL;
}

Bool image_can_read(const Image *image, Addr start, SizeT size) {
   const Elf64_Phdr *segment = image_segment_at(image, start);
   return segment && size <= segment->p_filesz &&
          start - image->object.bias - segment->p_vaddr <= segment->p_filesz - size &&
          VG_(am_is_valid_for_client)(start, size, VKI_PROT_READ);
}

/* The mapping that holds that byte of the segment, if it shows the right byte of the file. */
static const NSegment *mapping_of(const Image *image, const Elf64_Phdr *segment, ULong byte) {
   Addr addr = image->object.bias + segment->p_vaddr + byte;
   const NSegment *mapping = VG_(am_find_nsegment)(addr);
   if (mapping && mapping->kind == SkFileC && mapping->dev == image->object.device &&
       mapping->ino == image->object.inode &&
       mapping->offset + (addr - mapping->start) == segment->p_offset + byte)
      return mapping;
   return NULL;
}

static Bool has_rights_of(const NSegment *mapping, const Elf64_Phdr *segment) {
   return mapping->hasW == ((segment->p_flags & PF_W) != 0) &&
          (mapping->hasX || !(segment->p_flags & PF_X));
}

/* The permissions tell a loaded segment from ld.so's first mapping of the whole file, and from a
   file that is mapped as data. */
static Bool is_fully_mapped(const Image *image) {
   for (UInt i = 0; i < image->segment_count; i++) {
      const Elf64_Phdr *segment = &image->segments[i];
      if (!is_from_file(segment))
         continue;
      const NSegment *first = mapping_of(image, segment, 0);
      if (!first || !has_rights_of(first, segment) ||
          !mapping_of(image, segment, segment->p_filesz - 1))
         return False;
   }
   return True;
}

Bool image_is_mapped(const Image *image) {
   for (UInt i = 0; i < image->segment_count; i++)
      if (is_from_file(&image->segments[i]) && mapping_of(image, &image->segments[i], 0))
         return True;
   return False;
}

/* Segments can share a page of the file, so each one that has the page at `addr` is tried. */
static Bool find_bias(Image *image, Addr addr, ULong offset) {
   for (UInt i = 0; i < image->segment_count; i++) {
      const Elf64_Phdr *segment = &image->segments[i];
      if (!is_from_file(segment) || offset < VG_PGROUNDDN(segment->p_offset) ||
          offset >= segment->p_offset + segment->p_filesz)
         continue;
      image->object.bias = addr - (segment->p_vaddr + offset - segment->p_offset);
      if ((!image->object.is_fixed || image->object.bias == 0) && is_fully_mapped(image))
         return True;
   }
   return False;
}

static Bool read_segments(Image *image, const ElfFile *file) {
   const Elf64_Ehdr *header = &file->header;
   if (header->e_phentsize != sizeof(Elf64_Phdr))
      return False;
   image->segments = elf_copy(file, header->e_phoff, header->e_phnum * sizeof(Elf64_Phdr));
   image->segment_count = image->segments ? header->e_phnum : 0;
   for (UInt i = 0; i < image->segment_count; i++) {
      const Elf64_Phdr *segment = &image->segments[i];
      if (segment->p_type != PT_LOAD)
         continue;
      if ((segment->p_vaddr | segment->p_memsz | segment->p_offset) >= LARGEST_ADDRESS ||
          segment->p_filesz > segment->p_memsz)
         return False;
      /* To touch a page beyond the end of the file would raise SIGBUS. */
      if (is_from_file(segment) && segment->p_offset + segment->p_filesz > VG_PGROUNDUP(file->size))
         return False;
   }
   return image->segment_count > 0;
}

static void widen(Addr *start, Addr *end, Addr from, SizeT size) {
   if (size == 0)
      return;
   *start = *end ? VG_MIN(*start, from) : from;
   *end = VG_MAX(*end, from + size);
}

static void describe_segments(Image *image) {
   Object *object = &image->object;
   for (UInt i = 0; i < image->segment_count; i++) {
      const Elf64_Phdr *segment = &image->segments[i];
      Addr start = object->bias + segment->p_vaddr;
      if (segment->p_type == PT_LOAD) {
         widen(&object->start, &object->end, start, segment->p_memsz);
         if (segment->p_flags & PF_W)
            widen(&object->data_start, &object->data_end, start, segment->p_filesz);
      } else if (segment->p_type == PT_TLS &&
                 (segment->p_memsz | segment->p_align) < LARGEST_ADDRESS) {
         object->tls_size = segment->p_memsz;
         object->tls_alignment = VG_MAX(segment->p_align, 1);
      }
   }
}

/* 0 if the tag is absent. The loader has not yet added the bias to any entry. */
static ULong dynamic_value(const Image *image, Long tag) {
   const Elf64_Phdr *segment = image_segment_of_type(image, PT_DYNAMIC);
   if (!segment || !image_can_read(image, image->object.bias + segment->p_vaddr, segment->p_filesz))
      return 0;
   const Elf64_Dyn *entries = (const Elf64_Dyn *)(image->object.bias + segment->p_vaddr);
   for (ULong i = 0; i < segment->p_filesz / sizeof *entries && entries[i].d_tag != DT_NULL; i++)
      if (entries[i].d_tag == tag)
         return entries[i].d_un.d_val;
   return 0;
}

static const HChar *read_soname(const Image *image) {
   ULong offset = dynamic_value(image, DT_SONAME);
   Addr name = image->dynamic_names + offset;
   for (UInt i = 0; offset && i <= LONGEST_SONAME && image_can_read(image, name + i, 1); i++)
      if (((const HChar *)name)[i] == 0)
         return VG_(strdup)("objects.soname", (const HChar *)name);
   return no_soname;
}

static Range dynamic_table(const Image *image, Long address_tag, Long size_tag) {
   Addr start = image->object.bias + dynamic_value(image, address_tag);
   return (Range){start, dynamic_value(image, size_tag)};
}

static void describe_dynamic_section(Image *image) {
   ULong gnu_hash = dynamic_value(image, DT_GNU_HASH);
   image->gnu_hash = gnu_hash ? image->object.bias + gnu_hash : 0;
   image->dynamic_names = image->object.bias + dynamic_value(image, DT_STRTAB);
   image->object.soname = read_soname(image);
   image->dynamic_symbols = image->object.bias + dynamic_value(image, DT_SYMTAB);
   image->relocations = dynamic_table(image, DT_RELA, DT_RELASZ);
   SizeT relative = dynamic_value(image, DT_RELACOUNT) * sizeof(Elf64_Rela);
   relative = VG_MIN(relative, image->relocations.size);
   image->relative_relocations = (Range){image->relocations.start, relative};
   image->packed_relocations = dynamic_table(image, PACKED_TAG, PACKED_SIZE_TAG);
   image->relocations =
      (Range){image->relocations.start + relative, image->relocations.size - relative};
}

static Range section_range(const Image *image, const ElfFile *file, const HChar *name) {
   const Elf64_Shdr *section = elf_section_named(file, name);
   if (!section)
      return (Range){0, 0};
   return (Range){image->object.bias + section->sh_addr, section->sh_size};
}

static void note_debug_sections(Object *object, const ElfFile *file) {
   if (elf_section_of_type(file, SHT_SYMTAB))
      object->has_symtab = True;
   if (elf_section_named(file, ".debug_info") || elf_section_named(file, ".zdebug_info"))
      object->has_dwarf = True;
}

static void describe_sections(Image *image, ElfFile *file) {
   Object *object = &image->object;
   elf_read_sections(file);
   take_stamp(object, file);
   image->eh_frame = section_range(image, file, ".eh_frame");
   object->code = section_range(image, file, ".text");
   object->constants = section_range(image, file, ".rodata");
   image->plts[0] = section_range(image, file, ".plt");
   image->plts[1] = section_range(image, file, ".plt.got");
   image->plts[2] = section_range(image, file, ".plt.sec");
   note_debug_sections(object, file);

   if (object->has_dwarf && object->has_symtab)
      return;
   ElfFile debug;
   object->debug_path = open_debug_file(file, object->path, &debug, &object->rejected_debug_file);
   /* We need no variables of the C library or ld.so, and the core fetches their lines itself. */
   if (!object->debug_path && !object->has_dwarf && !object->is_runtime)
      object->debug_path = open_fetched_debug_file(file, &debug, &object->rejected_debug_file);
   if (object->debug_path) {
      image->debug_device = debug.device;
      image->debug_inode = debug.inode;
      note_debug_sections(object, &debug);
      elf_close(&debug);
   }
}

static Bool is_runtime(const Object *object) {
   return VG_(strcmp)(object->soname, "ld-linux-x86-64.so.2") == 0 ||
          VG_(strcmp)(object->soname, "libc.so.6") == 0 ||
          VG_(strncmp)(VG_(basename)(object->path), "vgpreload_", sizeof "vgpreload_" - 1) == 0;
}

static Bool shows_same_file(const NSegment *mapping, const NSegment *other) {
   return mapping && mapping->kind == SkFileC && mapping->dev == other->dev &&
          mapping->ino == other->ino;
}

/* Copies bytes of the file from the mapping `top`, or from one of the same file's mappings right
   below it. Only read-only or executable ones are read, as a loader leaves some so. Others are the
   program's data, and it could notice the read. */
static Bool read_as_mapped(const NSegment *top, ULong offset, void *buffer, SizeT size) {
   enum { MOST_MAPPINGS = 32 };
   const NSegment *mapping = top;
   for (UInt count = 0; count < MOST_MAPPINGS && shows_same_file(mapping, top); count++) {
      SizeT length = mapping->end + 1 - mapping->start;
      if (mapping->hasR && (mapping->hasX || !mapping->hasW) && size <= length &&
          offset - mapping->offset <= length - size)
         return peek(mapping->start + (offset - mapping->offset), buffer, size);
      mapping = VG_(am_find_nsegment)(mapping->start - 1);
   }
   return False;
}

static const NSegment *mapping_of_code_or_data(Addr addr) {
   const NSegment *mapping = VG_(am_find_nsegment)(addr);
   return mapping && mapping->kind == SkFileC && VKI_S_ISREG(mapping->mode) &&
                (mapping->hasW || mapping->hasX)
             ? mapping
             : NULL;
}

Bool completes_an_object(Addr addr) {
   enum { MOST_SEGMENTS = 256 };
   static Elf64_Phdr segments[MOST_SEGMENTS];
   Elf64_Ehdr header;
   const NSegment *mapping = mapping_of_code_or_data(addr);
   if (!mapping || !read_as_mapped(mapping, 0, &header, sizeof header) ||
       !elf_is_supported(&header) || header.e_phnum > MOST_SEGMENTS ||
       !read_as_mapped(mapping, header.e_phoff, segments, header.e_phnum * sizeof *segments))
      return False;
   Image image = {.object = {.device = mapping->dev, .inode = mapping->ino},
                  .segments = segments,
                  .segment_count = header.e_phnum};
   return find_bias(&image, addr, mapping->offset + (addr - mapping->start));
}

Image *read_image(Addr addr) {
   const NSegment *mapping = mapping_of_code_or_data(addr);
   if (!mapping)
      return NULL;
   /* Computed now, because the core moves its records of mappings when the tool's own memory
      grows. */
   ULong offset = mapping->offset + (addr - mapping->start);
   const HChar *path = VG_(am_get_filename)(mapping);
   ElfFile file;
   if (!path || !elf_reopen(&file, path, mapping->dev, mapping->ino))
      return NULL;

   Image *image = VG_(calloc)("objects.image", 1, sizeof *image);
   image->object = (Object){
      .device = file.device, .inode = file.inode, .is_fixed = file.header.e_type == ET_EXEC};
   if (read_segments(image, &file) && find_bias(image, addr, offset)) {
      image->object.path = VG_(strdup)("objects.path", path);
      describe_segments(image);
      describe_dynamic_section(image);
      image->object.libc = is_shared_musl(image) ? LIBC_MUSL : LIBC_UNKNOWN;
      image->object.is_runtime = image->object.libc || is_runtime(&image->object);
      describe_sections(image, &file);
   } else {
      free_image(image);
      image = NULL;
   }
   elf_close(&file);
   return image;
}

static void include_in_data(Range copy, void *context) {
   Object *object = context;
   widen(&object->data_start, &object->data_end, copy.start, copy.size);
}

void make_main_image(Image *image) {
   image->object.is_main = True;
   image->object.is_static = !image_segment_of_type(image, PT_INTERP);
   if (image->object.is_static)
      find_static_libc(image);
   visit_copied_variables(&image->object, include_in_data, &image->object);
}

void forget_segments(Image *image) {
   VG_(free)(image->segments);
   image->segments = NULL;
   image->segment_count = 0;
}

void free_image(Image *image) {
   const Object *object = &image->object;
   if (object->soname != no_soname)
      VG_(free)((void *)object->soname);
   VG_(free)((void *)object->path);
   VG_(free)((void *)object->debug_path);
   VG_(free)((void *)object->rejected_debug_file.path);
   VG_(free)(image->segments);
   VG_(free)(image);
}
