/* Adds to a report on a buffer which of its bytes are not set, and what they are in the source. */
#include "features/values/values.h"

#include "amd64/unset_registers.h"
#include "base/options.h"
#include "check/origins.h"
#include "features/holders/names.h"
#include "report/errors.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"

enum { LONGEST_LINE = 600, LONGEST_NAME = 400 };

static SizeT count_unset(Addr start, Addr end) {
   SizeT count = 0;
   for (Addr addr = start; addr < end; addr++)
      count += *validity_of(addr) != BYTE_IS_SET;
   return count;
}

static HChar *describe_bytes(Range buffer, Addr first, const AreaFacts *holder) {
   HChar *line = VG_(malloc)("taintcheck.unset_bytes", LONGEST_LINE), *end = line;
   Addr after = first;
   while (after < end_of(buffer) && *validity_of(after) != BYTE_IS_SET)
      after++;
   if (after == first + 1)
      end +=
         VG_(sprintf)(end, "Byte %'lu of the %'lu is not set", first - buffer.start, buffer.size);
   else
      end += VG_(sprintf)(end, "Bytes %'lu to %'lu of the %'lu are not set", first - buffer.start,
                          after - 1 - buffer.start, buffer.size);
   SizeT later = count_unset(after, end_of(buffer));
   if (later)
      end += VG_(sprintf)(end, ", nor %s %'lu more", later == 1 ? "is" : "are", later);
   if (holder->declaration.name && range_holds(holder->range, first, 1)) {
      HChar name[LONGEST_NAME];
      Bool is_padding = name_member_or_padding(holder, first, name, sizeof name);
      VG_(sprintf)(end, ". The first is in %s%s", is_padding ? "the padding after " : "", name);
   }
   return line;
}

static void start(void) {
   describe_unset_bytes = describe_bytes;
   if (!checks_values())
      return;
   origins_init();
   unset_registers_init();
}

const Feature values_feature = {.start = start};
