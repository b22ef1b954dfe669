/* The output is laid out as Memcheck's, since scripts and Valgrind's own gdb front end read it. */
#include "features/debugging/validity_commands.h"

#include "areas/area.h"
#include "base/peek.h"
#include "check/origins.h"
#include "check/unset_memory.h"
#include "features/pools/requests.h"
#include "report/output.h"
#include "report/scene.h"

#include "pub_tool_gdbserver.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"

/* The length is 1 unless it is given. False after a message. */
static Bool read_range(HChar **rest, Range *range) {
   range->size = 1;
   return VG_(strtok_get_address_and_size)(&range->start, &range->size, rest);
}

/* Returns whether the byte is addressable. */
static Bool print_unset_bits(Addr addr) {
   Bool is_addressable = addressable_bytes(addr, 1);
   if (is_addressable)
      VG_(printf)("%02x", (UInt)unset_bits_that_count(addr));
   else
      VG_(printf)("__");
   return is_addressable;
}

static void print_unaddressable_count(Range range, SizeT count) {
   if (count)
      VG_(printf)
   ("Address %p len %lu has %lu bytes unaddressable\n", (void *)range.start, range.size, count);
}

void get_vbits_command(HChar **rest) {
   Range range;
   SizeT unaddressable = 0;
   if (!read_range(rest, &range))
      return;
   for (SizeT index = 0; index < range.size; index++) {
      if (index && index % 4 == 0)
         VG_(printf)("%s", index % 32 ? " " : "\n");
      unaddressable += !print_unset_bits(range.start + index);
   }
   VG_(printf)("\n");
   print_unaddressable_count(range, unaddressable);
}

/* One line of validity bits, above one of values. Returns how many bytes are not addressable. */
static SizeT print_row(Range row) {
   SizeT unaddressable = 0;
   VG_(printf)("\t");
   for (Addr addr = row.start; addr != end_of(row); addr++) {
      VG_(printf)("\t  ");
      unaddressable += !print_unset_bits(addr);
   }
   VG_(printf)("\n%p:", (void *)row.start);
   for (Addr addr = row.start; addr != end_of(row); addr++) {
      UChar value = 0;
      if (addressable_bytes(addr, 1) && peek(addr, &value, 1))
         VG_(printf)("\t0x%02x", value);
      else
         VG_(printf)("\t0x??");
   }
   VG_(printf)("\n");
   return unaddressable;
}

void xb_command(HChar **rest) {
   enum { ROW = 8 };
   Range range;
   SizeT unaddressable = 0;
   if (!read_range(rest, &range))
      return;
   for (SizeT done = 0; done < range.size; done += ROW)
      unaddressable += print_row((Range){range.start + done, VG_MIN(range.size - done, ROW)});
   print_unaddressable_count(range, unaddressable);
}

static Int read_keyword(const HChar *keywords, HChar **rest) {
   return VG_(keyword_id)(keywords, VG_(strtok_r)(NULL, " ", rest), kwd_report_all);
}

void make_memory_command(HChar **rest) {
   Range range;
   Int state = read_keyword("noaccess undefined defined Definedifaddressable", rest);
   if (state >= 0 && read_range(rest, &range))
      declare_memory(VG_MAX(VG_(get_running_tid)(), 1), (MemoryState)state,
                     (Pointer){range.start, NO_MARK}, range.size);
}

static void print_definedness(Range range, SizeT addressable, Bool asks_if_set) {
   Origin origin = 0;
   SizeT set = asks_if_set ? count_set_with_origin(range.start, addressable, &origin) : addressable;
   VG_(printf)("Address %p len %lu ", (void *)range.start, range.size);
   if (set < addressable) {
      OriginFacts facts;
      describe_origin(origin, &facts);
      VG_(printf)
      ("not defined:\nUninitialised value at %p was created by %s\n", (void *)(range.start + set),
       facts.maker);
      print_stack(facts.stack);
   } else if (addressable < range.size) {
      VG_(printf)("not addressable:\nbad address %p\n", (void *)(range.start + addressable));
   } else {
      VG_(printf)("%s\n", asks_if_set ? "defined" : "addressable");
   }
}

void check_memory_command(HChar **rest) {
   Range range;
   Int question = read_keyword("addressable defined", rest);
   if (question < 0 || !read_range(rest, &range))
      return;
   /* XML has no place for text outside an error. */
   Bool is_xml = VG_(clo_xml);
   VG_(clo_xml) = False;
   print_definedness(range, addressable_bytes(range.start, range.size), question == 1);
   Scene scene = {0};
   survey_scene((Pointer){range.start, NO_MARK}, &scene);
   print_whereabouts(range.start, &scene);
   VG_(clo_xml) = is_xml;
}
