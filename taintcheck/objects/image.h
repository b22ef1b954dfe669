/* An Image is an Object together with what only this folder needs: its ELF segments and tables, as
   they lie in the program's memory. */
#pragma once

#include "base/range.h"
#include "objects/elf_file.h"
#include "objects/object.h"

enum { PLT_KINDS = 3 };

typedef struct {
   Object object; /* first, so that each converts to the other */
   Elf64_Phdr *segments;
   UInt segment_count;
   ULong debug_device, debug_inode;

   Addr dynamic_symbols, dynamic_names;
   Addr gnu_hash;     /* 0 if it has none */
   Range relocations; /* without the relative ones at the front, and without the PLT's */
   Range relative_relocations, packed_relocations; /* those at the front, and the RELR table */
   Range eh_frame;                                 /* empty if the file has no section table */
   Range plts[PLT_KINDS];

   /* Each of these is filled at its first use. */
   Bool has_read_symbols;
   SymbolList globals, thread_locals;
   struct FrameIndex *frame_index;
   Addr tls_slot; /* the address of its slot in ld.so's list of TLS modules */
   UInt tls_module;
} Image;

static inline Image *image_of(Object *object) { return (Image *)object; }

/* Whether the mapping at `addr` is part of an ELF object whose segments are all in place. It reads
   only memory, because opening and closing the file would drop the program's fcntl locks on it. */
Bool completes_an_object(Addr addr);

/* Opens the file at `addr`. NULL unless it is an object whose segments are all in place. */
Image *read_image(Addr addr);
/* Fills in what depends on being the main program. */
void make_main_image(Image *image);
/* Frees what is of no use once the object is unloaded. */
void forget_segments(Image *image);
/* For an image that was never registered as loaded. */
void free_image(Image *image);
/* False once none of its segments is left. */
Bool image_is_mapped(const Image *image);

const Elf64_Phdr *image_segment_of_type(const Image *image, UInt type);
/* The PT_LOAD segment that holds a run-time address, or NULL. */
const Elf64_Phdr *image_segment_at(const Image *image, Addr addr);
/* Whether the range came from the object's file, and can be read now. */
Bool image_can_read(const Image *image, Addr start, SizeT size);
