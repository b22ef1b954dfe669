/* Keeps the core's XML well-formed. The core escapes markup in most names, but passes on control
   characters and bytes that are not UTF-8, which any path or argument may hold. */
#include "core/errors.h"
#include "options.h"
#include "report/text.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"

typedef Int (*Writer)(Int fd, const void *bytes, Int count);

static Int write_filtered(Writer write, Int fd, const UChar *bytes, Int count) {
   /* The core's buffer may end inside a character. */
   static XmlFilter filter;
   if (!VG_(clo_xml) || fd != VG_(xml_output_sink).fd)
      return write(fd, bytes, count);
   HChar clean[1024];
   SizeT used = 0;
   for (Int index = 0; index < count; index++) {
      used += xml_filter(&filter, bytes[index], clean + used);
      if (index + 1 < count && used + MOST_XML_BYTES <= sizeof clean)
         continue;
      Int result = write(fd, clean, (Int)used);
      if (result < 0)
         return result;
      used = 0;
   }
   return count;
}

Int WRAP(VG_(write))(Int fd, const void *bytes, Int count) {
   return write_filtered(REAL(VG_(write)), fd, bytes, count);
}

Int WRAP(VG_(write_socket))(Int fd, const void *bytes, Int count) {
   return write_filtered(REAL(VG_(write_socket)), fd, bytes, count);
}

/* A CDATA section cannot hold its own terminator, so that is split between two sections. */
static UInt print_inside_cdata(const HChar *text) {
   UInt count = 0;
   for (; *text; text++)
      count += REAL(VG_(printf_xml))(text_after(text, "]]>") ? "%c]]><![CDATA[" : "%c", *text);
   return count;
}

/* The core prints a thread's name, and the text of a generated suppression, unescaped. */
UInt WRAP(VG_(printf_xml))(const HChar *format, ...) {
   static Bool has_opened_cdata;
   Bool is_in_cdata = has_opened_cdata && text_equals(format, "%s");
   has_opened_cdata = text_equals(format, "<![CDATA[\n");
   if (text_equals(format, "  <threadname>%s</threadname>\n"))
      format = "  <threadname>%pS</threadname>\n";
   va_list arguments;
   va_start(arguments, format);
   UInt count = is_in_cdata ? print_inside_cdata(va_arg(arguments, const HChar *))
                            : VG_(vprintf_xml)(format, arguments);
   va_end(arguments);
   return count;
}

/* The name stays changed, because a forked child prints a preamble of its own. */
void WRAP(VG_(print_preamble))(Bool is_logging_to_fd) {
   if (VG_(clo_xml) && options.xml_says_memcheck)
      VG_(clo_toolname) = "memcheck";
   REAL(VG_(print_preamble))(is_logging_to_fd);
}
