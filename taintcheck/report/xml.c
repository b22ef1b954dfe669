/* Keeps the core's XML well-formed. The core escapes markup in most names, but passes on control
   characters and bytes that are not UTF-8, which any path or argument may hold. */
#include "base/options.h"
#include "core/errors.h"
#include "report/text.h"

#include "pub_tool_options.h"

Int on_xml_bytes(Writer write, Int fd, const UChar *bytes, Int count) {
   /* The core's buffer may end inside a character. */
   static XmlFilter filter;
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

/* Makes the XML name the tool "memcheck", if that was asked for. The name is not changed back,
   because a forked child prints a preamble of its own. */
void on_preamble(void) {
   if (VG_(clo_xml) && options.xml_says_memcheck)
      VG_(clo_toolname) = "memcheck";
}
