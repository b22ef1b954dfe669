/* The core's log, its XML output, its summary of errors and its suppression files. */
#pragma once

#include "core/private.h"

/* The start of a larger structure. */
typedef struct {
   Int fd;
} OutputSink;
CORE_VARIABLE(OutputSink, VG_(log_output_sink));
CORE_VARIABLE(OutputSink, VG_(xml_output_sink));
CORE_VARIABLE(const HChar *, VG_(clo_toolname));

CORE_FUNCTION(UInt, VG_(get_n_errs_found), (void));
CORE_FUNCTION(void, VG_(show_error_counts_as_XML), (void));
/* Older cores ignore the last argument, and read the variable themselves. */
CORE_FUNCTION(void, VG_(show_all_errors), (Int verbosity, Bool is_xml, Int shows_list));
/* Later cores have an Int here, from 0 to 2. */
CORE_VARIABLE(UChar, VG_(clo_show_error_list));

/* The core is about to print the lines that open its log and its XML. */
void on_preamble(void);
void print_preamble_again(void);

/* It wants bytes of XML written, which `write` can do. */
typedef Int (*Writer)(Int fd, const void *bytes, Int count);
Int on_xml_bytes(Writer write, Int fd, const UChar *bytes, Int count);

/* It wants a suppression file loaded, before the program starts or while it runs. */
void on_suppression_file(const HChar *path, Bool has_started);
/* Has the core load the file at `path`, and call it `name` from then on. */
void load_suppressions_as(const HChar *path, const HChar *name);
