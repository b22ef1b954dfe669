/* Prints the lines of a report as text or as XML. No other file knows both layouts. */
#include "report/output.h"

#include "core/stacks.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"

static void print_line(const HChar *tag, const HChar *indent, const HChar *format,
                       va_list arguments) {
   if (VG_(clo_xml)) {
      VG_(printf_xml)("  <%s>", tag);
      VG_(vprintf_xml)(format, arguments);
      VG_(printf_xml)("</%s>\n", tag);
   } else {
      VG_(umsg)("%s", indent);
      VG_(vmessage)(Vg_UserMsg, format, arguments);
      VG_(umsg)("\n");
   }
}

void print_headline(const HChar *xml_kind, const HChar *format, ...) {
   va_list arguments;
   va_start(arguments, format);
   if (VG_(clo_xml))
      VG_(printf_xml)("  <kind>%s</kind>\n", xml_kind);
   print_line("what", "", format, arguments);
   va_end(arguments);
}

void print_leak_headline(const HChar *xml_kind, const HChar *text, SizeT bytes, SizeT blocks) {
   if (!VG_(clo_xml)) {
      VG_(umsg)("%s\n", text);
      return;
   }
   VG_(printf_xml)("  <kind>%s</kind>\n  <xwhat>\n    <text>%s</text>\n", xml_kind, text);
   VG_(printf_xml)("    <leakedbytes>%lu</leakedbytes>\n", bytes);
   VG_(printf_xml)("    <leakedblocks>%lu</leakedblocks>\n  </xwhat>\n", blocks);
}

void print_detail(const HChar *format, ...) {
   va_list arguments;
   va_start(arguments, format);
   print_line("auxwhat", " ", format, arguments);
   va_end(arguments);
}

void print_stack(UInt unique_number) {
   ExeContext *stack = stack_by_number(unique_number);
   if (stack)
      VG_(pp_ExeContext)(stack);
}

void print_note(Bool is_urgent, const HChar *format, ...) {
   if (VG_(clo_verbosity) == 0 && !is_urgent)
      return;
   va_list arguments;
   va_start(arguments, format);
   VG_(umsg)("Note: ");
   VG_(vmessage)(Vg_UserMsg, format, arguments);
   VG_(umsg)("\n");
   va_end(arguments);
}
