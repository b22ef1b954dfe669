/* The monitor command who_points_at, in Memcheck's words. It looks where a leak search does, and
   goes by the value of a word, whatever its mark. */
#include "areas/area.h"
#include "features/leaks/heuristics.h"
#include "features/leaks/leaks.h"
#include "features/leaks/walk.h"
#include "report/scene.h"

#include "pub_tool_gdbserver.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_xarray.h"

typedef struct {
   Pointer pointer;
   Place place;
} Find;

typedef struct {
   Range target;
   XArray *in_registers; /* of Find; the walk starts with these, but Memcheck prints them last */
} Search;

/* Otherwise a block that is reported as lost would seem to be held. */
static void print_if_stale(Pointer pointer) {
   Mark mark = whole_mark(pointer.mark);
   if (mark_state(mark) == MARK_IS_DEAD)
      VG_(umsg)(" The pointer has the dead mark %s\n", name_of_mark(mark).text);
}

static void print_heuristics(Addr addr) {
   AreaFacts area = describe_address(addr);
   Addr start = area.range.start;
   if ((area.kind != AREA_HEAP && area.kind != AREA_CHUNK) || addr == start)
      return;
   for (Heuristic heuristic = HEURISTIC_STRING; heuristic < HEURISTIC_COUNT; heuristic++) {
      if (!heuristic_for(addr, area.range, 1U << (heuristic - 1)))
         continue;
      VG_(umsg)("block at %#lx considered reachable by ptr %#lx ", start, addr);
      VG_(umsg)("using %s heuristic\n", heuristic_name(heuristic));
   }
}

static void print_in_memory(Pointer pointer, Addr place, Addr target) {
   SizeT offset = pointer.addr - target;
   if (offset)
      VG_(umsg)("*%#lx interior points at %lu bytes inside %#lx\n", place, offset, target);
   else
      VG_(umsg)("*%#lx points at %#lx\n", place, target);
   Scene scene = {0};
   survey_scene((Pointer){place, NO_MARK}, &scene);
   print_whereabouts(place, &scene);
   print_if_stale(pointer);
   if (offset)
      print_heuristics(pointer.addr);
}

static void print_in_register(const Find *find, Addr target) {
   SizeT offset = find->pointer.addr - target;
   VG_(umsg)("tid %u register ", find->place.tid);
   for (const HChar *letter = find->place.register_name; *letter; letter++)
      VG_(umsg)("%c", VG_(isdigit)(*letter) ? *letter : *letter - 'a' + 'A');
   if (offset)
      VG_(umsg)(" interior pointing %lu bytes inside %#lx\n", offset, target);
   else
      VG_(umsg)(" pointing at %#lx\n", target);
   print_if_stale(find->pointer);
}

static void consider(Pointer pointer, const Place *place, void *context) {
   const Search *search = context;
   if (!range_holds(search->target, pointer.addr, 1))
      return;
   if (place->register_name)
      VG_(addToXA)(search->in_registers, &(Find){pointer, *place});
   else
      print_in_memory(pointer, place->addr, search->target.start);
}

static void print_pointers_into(Range target) {
   Search search = {target, VG_(newXA)(VG_(malloc), "taintcheck.leaks", VG_(free), sizeof(Find))};
   /* XML has no place for text outside an error. */
   Bool is_xml = VG_(clo_xml);
   VG_(clo_xml) = False;
   walk_roots(consider, &search);
   walk_blocks(consider, &search);
   VG_(clo_xml) = is_xml;
   for (Word index = 0; index < VG_(sizeXA)(search.in_registers); index++)
      print_in_register(VG_(indexXA)(search.in_registers, index), target.start);
   VG_(deleteXA)(search.in_registers);
}

void who_points_at_command(HChar **rest) {
   Addr addr = 0;
   SizeT size = 1;
   if (!VG_(strtok_get_address_and_size)(&addr, &size, rest))
      return;
   if (!addr) {
      VG_(gdb_printf)("Cannot search who points at 0x0\n");
      return;
   }
   if (size == 1)
      VG_(umsg)("Searching for pointers to %#lx\n", addr);
   else
      VG_(umsg)("Searching for pointers pointing in %lu bytes from %#lx\n", size, addr);
   /* The range must not wrap round to low addresses. */
   print_pointers_into((Range){addr, VG_MIN(size, -addr)});
}
