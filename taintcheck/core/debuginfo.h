/* The core's private side of debug information. */
#pragma once

#include "core/private.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_deduppoolalloc.h"

#ifndef ML_
#define ML_(name) CORE_PASTE(vgModuleLocal_, name)
#endif

CORE_VARIABLE(Bool, VG_(clo_read_inline_info));

CORE_FUNCTION(SysRes, VG_(am_mmap_anon_float_valgrind), (SizeT length));

/* A section of a file that the core has open. */
typedef struct {
   struct _DiImage *image;
   ULong offset, size;
} CoreSection;
CORE_FUNCTION(UChar, ML_(img_get_UChar), (struct _DiImage * image, ULong offset));

/* The core's two DWARF readers take from 7 to 16 sections, depending on its version. Each is passed
   on the stack, so one structure with room to spare stands for any such list. */
typedef struct {
   CoreSection info, types, abbreviations, others[17];
} CoreSections;
CORE_WRAPPED(void, ML_(read_debuginfo_dwarf3), (DebugInfo * info, CoreSections sections));
CORE_WRAPPED(void, ML_(new_dwarf3_reader), (DebugInfo * info, CoreSections sections));

/* Every question about a line or an inlined call starts here. Returns -1 if there is no line. */
CORE_WRAPPED(Word, ML_(search_one_loctab), (DebugInfo * info, Addr addr));
CORE_FUNCTION(UInt, ML_(addFnDn), (DebugInfo * info, const HChar *name, const HChar *folder));
CORE_FUNCTION(void, ML_(addLineInfo),
              (DebugInfo * info, UInt file, Addr start, Addr end, Int line, Int entry));
CORE_FUNCTION(void, ML_(addInlInfo),
              (DebugInfo * info, Addr start, Addr end, const HChar *function, UInt file, Int line,
               UShort level));
CORE_WRAPPED(const void *, VG_(allocEltDedupPA),
             (DedupPoolAlloc * pool, SizeT size, const void *element));
