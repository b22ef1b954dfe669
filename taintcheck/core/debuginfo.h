/* The core's tables of source lines and inlined calls. */
#pragma once

#include "core/private.h"

#include "pub_tool_debuginfo.h"

#ifndef ML_
#define ML_(name) CORE_PASTE(vgModuleLocal_, name)
#endif

/* A section of a file that the core has open. */
typedef struct {
   struct _DiImage *image;
   ULong offset, size;
} Section;

CORE_FUNCTION(Bool, ML_(img_valid), (struct _DiImage * image, ULong offset, SizeT size));

/* Makes the stacks that run through that code take their names from an earlier epoch, for good. */
CORE_FUNCTION(void, VG_(archive_ExeContext_in_range), (DiEpoch epoch, Addr start, SizeT size));

CORE_VARIABLE(Bool, VG_(clo_read_inline_info));
CORE_VARIABLE(const HChar *, VG_(clo_extra_debuginfo_path));
CORE_FUNCTION(void, ML_(addLineInfo),
              (DebugInfo * info, UInt file, Addr start, Addr end, Int line, Int entry));
CORE_FUNCTION(void, ML_(addInlInfo),
              (DebugInfo * info, Addr start, Addr end, const HChar *function, UInt file, Int line,
               UShort level));

/* Returns the number by which those two know the file. The strings must last for the whole run. */
UInt add_source_file(DebugInfo *info, const HChar *name, const HChar *folder);

/* The core is about to read an object's DWARF. False spares it that. */
Bool on_dwarf_found(const DebugInfo *info);

/* It has no line for `addr`. True if lines have now been added. */
Bool on_line_missing(DebugInfo *info, Addr addr);
