/* The core's list of suppression files, its stacks and its XML output. */
#pragma once

#include "core/private.h"

#include "pub_tool_execontext.h"
#include "pub_tool_xarray.h"

CORE_VARIABLE(XArray *, VG_(clo_suppressions));
CORE_WRAPPED(void, VG_(load_suppressions), (void));
/* Also loads the file, once the others are loaded. */
CORE_WRAPPED(void, VG_(add_suppression_file), (const HChar *path));

CORE_WRAPPED(UInt, VG_(get_ECU_from_ExeContext), (const ExeContext *stack));
CORE_FUNCTION(Addr *, VG_(get_ExeContext_StackTrace), (ExeContext * stack));

/* The start of a larger structure. */
typedef struct {
   Int fd;
} OutputSink;
CORE_VARIABLE(OutputSink, VG_(xml_output_sink));
CORE_VARIABLE(const HChar *, VG_(clo_toolname));
CORE_WRAPPED(void, VG_(print_preamble), (Bool is_logging_to_fd));
CORE_WRAPPED(UInt, VG_(printf_xml), (const HChar *format, ...));
CORE_WRAPPED(Int, VG_(write), (Int fd, const void *bytes, Int count));
CORE_WRAPPED(Int, VG_(write_socket), (Int fd, const void *bytes, Int count));
