/* Prints why the run cannot go on, closes the log properly, and exits. */
#include "base/give_up.h"

#include "core/errors.h"
#include "core/shortage.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"

static Bool is_xml_open(void) { return VG_(clo_xml) && VG_(xml_output_sink).fd >= 0; }

static void print_summary(void) {
   if (is_xml_open())
      VG_(show_error_counts_as_XML)();
   if (VG_(get_n_errs_found)())
      VG_(show_all_errors)(VG_(clo_verbosity), VG_(clo_xml), VG_(clo_show_error_list));
}

void give_up(const HChar *format, ...) {
   /* Printing the summary may run out of room too, and call this again. */
   static Bool has_given_up;
   va_list arguments;
   HChar text[512];
   va_start(arguments, format);
   VG_(vsnprintf)(text, sizeof text, format, arguments);
   va_end(arguments);
   VG_(fmsg)("taintcheck cannot go on: %s\n", text);
   if (!has_given_up) {
      has_given_up = True;
      print_summary();
   }
   if (is_xml_open())
      VG_(printf_xml)("</valgrindoutput>\n");
   VG_(exit)(1);
}

void on_too_many_mappings(void) {
   give_up("the program has more mappings than Valgrind's table holds, about 30,000.\n"
           "Each mmap, mprotect or guarded stack can add two; heap blocks add none.\n"
           "Run it on a smaller input or with fewer threads, fibers or mapped files; or build\n"
           "Valgrind with a larger VG_N_SEGMENTS, and then taintcheck against it.");
}

void on_out_of_memory(void) {
   give_up("the system refused memory for Valgrind's own use.\n"
           "If the program sets RLIMIT_AS, raise that: Valgrind's memory counts against it.\n"
           "Otherwise raise vm.max_map_count, free some memory, or use a smaller input.");
}
