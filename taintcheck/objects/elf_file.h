/* An open ELF file. Nothing in it is trusted: every read is checked against the file's size. */
#pragma once

#include <elf.h>

#include "pub_tool_basics.h"

typedef struct {
   Int fd;
   ULong device, inode, size;
   Elf64_Ehdr header;
   /* Empty until elf_read_sections(), and after it if the table is broken. */
   Elf64_Shdr *sections;
   UInt section_count;
   HChar *section_names;
   ULong section_names_size;
} ElfFile;

Bool elf_is_supported(const Elf64_Ehdr *header);

/* False unless it is a regular file that holds an x86-64 program or library. */
Bool elf_open(ElfFile *file, const HChar *path);
/* As elf_open(), for a descriptor that it takes over; that may be negative. */
Bool elf_adopt(ElfFile *file, Int descriptor);
/* As elf_open(), but also false if the path now names another file. */
Bool elf_reopen(ElfFile *file, const HChar *path, ULong device, ULong inode);
void elf_close(ElfFile *file);

Bool elf_read(const ElfFile *file, ULong offset, void *buffer, ULong size);
/* A copy, followed by a zero byte, for the caller to VG_(free). NULL if it cannot be read. */
void *elf_copy(const ElfFile *file, ULong offset, ULong size);
void *elf_copy_section(const ElfFile *file, const Elf64_Shdr *section);

void elf_read_sections(ElfFile *file);
const HChar *elf_section_name(const ElfFile *file, const Elf64_Shdr *section);
/* These two find only sections that have contents. */
const Elf64_Shdr *elf_section_named(const ElfFile *file, const HChar *name);
const Elf64_Shdr *elf_section_of_type(const ElfFile *file, UInt type);

enum { LONGEST_BUILD_ID = 64, BUILD_ID_ROOM = 2 * LONGEST_BUILD_ID + 1 };
/* In hexadecimal; empty if the file has none. */
void elf_read_build_id(const ElfFile *file, HChar *text);
