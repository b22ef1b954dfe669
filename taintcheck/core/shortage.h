/* Where the core runs out of room, and what it prints at the end of a run. */
#pragma once

#include "core/errors.h"

/* `limit` is the name of a constant in the core's source. */
CORE_WRAPPED(void, vgModuleLocal_am_barf_toolow, (const HChar *limit));
/* Out of memory, the core's first step is this listing, with a reason of "out_of_memory". */
CORE_WRAPPED(void, vgPlain_am_show_nsegments, (Int log_level, const HChar *reason));

CORE_FUNCTION(UInt, vgPlain_get_n_errs_found, (void));
CORE_FUNCTION(void, vgPlain_show_error_counts_as_XML, (void));
/* Older cores ignore the last argument, and read the variable themselves. */
CORE_FUNCTION(void, vgPlain_show_all_errors, (Int verbosity, Bool is_xml, Int shows_list));
/* Later cores have an Int here, from 0 to 2. */
CORE_VARIABLE(UChar, vgPlain_clo_show_error_list);

CORE_VARIABLE(OutputSink, vgPlain_log_output_sink);
CORE_FUNCTION(SysRes, vgPlain_mk_SysRes_Success, (UWord value));

/* The core keeps this many of the highest descriptors from the program. */
#define CORE_DESCRIPTORS 12
