/* Writes the lines of a report, as text or as XML. Formats take %ps for names, which XML
   escapes. */
#pragma once

#include "pub_tool_basics.h"

/* The first line, with the error's XML kind. */
void print_headline(const HChar *xml_kind, const HChar *format, ...);
void print_leak_headline(const HChar *xml_kind, const HChar *text, SizeT bytes, SizeT blocks);
/* One of the lines that follow the first stack. */
void print_detail(const HChar *format, ...);
void print_stack(UInt unique_number);

/* Prints a note about the run, which is not an error. -q hides it, unless `is_urgent`. */
void print_note(Bool is_urgent, const HChar *format, ...) PRINTF_CHECK(2, 3);
