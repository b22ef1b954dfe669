/* Passes the core's XML output and its suppression files through the tool, and escapes the text
   that the core would put in XML as it is. */
#include "core/errors.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_xarray.h"

CORE_WRAPPED(void, VG_(print_preamble), (Bool is_logging_to_fd));
CORE_WRAPPED(Int, VG_(write), (Int fd, const void *bytes, Int count));
CORE_WRAPPED(Int, VG_(write_socket), (Int fd, const void *bytes, Int count));
CORE_WRAPPED(UInt, VG_(printf_xml), (const HChar *format, ...));
CORE_STRING(start_of_cdata, "<![CDATA[\n");
CORE_STRING(thread_name_format, "  <threadname>%s</threadname>\n");
CORE_VARIABLE(XArray *, VG_(clo_suppressions));
CORE_WRAPPED(void, VG_(load_suppressions), (void));
/* Also loads the file, once the others are loaded. */
CORE_WRAPPED(void, VG_(add_suppression_file), (const HChar *path));

#define OWNER "taintcheck.suppressions"

void WRAP(VG_(print_preamble))(Bool is_logging_to_fd) {
   on_preamble();
   REAL(VG_(print_preamble))(is_logging_to_fd);
}

void print_preamble_again(void) { REAL(VG_(print_preamble))(True); }

static Int write_with(Writer write, Int fd, const void *bytes, Int count) {
   return VG_(clo_xml) && fd == VG_(xml_output_sink).fd ? on_xml_bytes(write, fd, bytes, count)
                                                        : write(fd, bytes, count);
}

Int WRAP(VG_(write))(Int fd, const void *bytes, Int count) {
   return write_with(REAL(VG_(write)), fd, bytes, count);
}

Int WRAP(VG_(write_socket))(Int fd, const void *bytes, Int count) {
   return write_with(REAL(VG_(write_socket)), fd, bytes, count);
}

/* A CDATA section cannot hold its own terminator, so that is split between two sections. */
static UInt print_inside_cdata(const HChar *text) {
   UInt count = 0;
   for (; *text; text++)
      count += REAL(VG_(printf_xml))(VG_(strncmp)(text, "]]>", 3) ? "%c" : "%c]]><![CDATA[", *text);
   return count;
}

/* The core would print a thread's name, and the text of a generated suppression, unescaped. */
UInt WRAP(VG_(printf_xml))(const HChar *format, ...) {
   static Bool has_opened_cdata;
   Bool is_in_cdata = has_opened_cdata && VG_(strcmp)(format, "%s") == 0;
   has_opened_cdata = VG_(strcmp)(format, start_of_cdata) == 0;
   if (VG_(strcmp)(format, thread_name_format) == 0)
      format = "  <threadname>%pS</threadname>\n";
   va_list arguments;
   va_start(arguments, format);
   UInt count = is_in_cdata ? print_inside_cdata(va_arg(arguments, const HChar *))
                            : VG_(vprintf_xml)(format, arguments);
   va_end(arguments);
   return count;
}

static Bool has_started;

void load_suppressions_as(const HChar *path, const HChar *name) {
   REAL(VG_(add_suppression_file))(path);
   HChar **kept = VG_(indexXA)(VG_(clo_suppressions), VG_(sizeXA)(VG_(clo_suppressions)) - 1);
   VG_(free)(*kept);
   *kept = VG_(strdup)(OWNER, name);
}

void WRAP(VG_(add_suppression_file))(const HChar *path) {
   if (has_started)
      on_suppression_file(path, True);
   else
      REAL(VG_(add_suppression_file))(path);
}

/* The core gets an empty list, and each file goes to the tool instead. */
void WRAP(VG_(load_suppressions))(void) {
   XArray *paths = VG_(cloneXA)(OWNER, VG_(clo_suppressions));
   VG_(dropTailXA)(VG_(clo_suppressions), VG_(sizeXA)(paths));
   REAL(VG_(load_suppressions))();
   has_started = True;
   for (Word index = 0; index < VG_(sizeXA)(paths); index++) {
      HChar *path = *(HChar **)VG_(indexXA)(paths, index);
      on_suppression_file(path, False);
      VG_(free)(path);
   }
   VG_(deleteXA)(paths);
}
