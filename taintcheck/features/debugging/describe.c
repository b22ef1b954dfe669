/* Describes an address or a pointer in the log, which the core sends to gdb during a command. */
#include "features/debugging/describe.h"

#include "areas/area.h"
#include "check/verdict.h"
#include "report/scene.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"

/* XML has no place for text outside an error. */
static void print_plain_scene(Addr addr, const Scene *scene) {
   Bool is_xml = VG_(clo_xml);
   VG_(clo_xml) = False;
   print_whereabouts(addr, scene);
   VG_(clo_xml) = is_xml;
}

void print_memory_at(Addr addr) {
   Scene scene = {0};
   survey_scene((Pointer){addr, NO_MARK}, &scene);
   Mark mark = describe_address(addr).mark;
   if (mark)
      VG_(umsg)("The memory at %#lx has mark %s\n", addr, name_of_mark(mark).text);
   else
      VG_(umsg)("The memory at %#lx has no mark\n", addr);
   print_plain_scene(addr, &scene);
}

Bool can_reach(Pointer pointer, SizeT size, AccessKind kind) {
   return mapped_bytes(pointer.addr, judge_access(pointer, size, kind)) == size &&
          !is_forbidden_without_mark(VG_MAX(VG_(get_running_tid)(), 1), pointer);
}

void print_pointer(Pointer pointer) {
   Scene scene = {0};
   survey_scene(pointer, &scene);
   Bool is_legal = can_reach(pointer, 1, ACCESS_READ);
   if (scene.own.kind) {
      const HChar *age = scene.own.is_dead ? "the dead " : "";
      MarkName name = name_of_mark(pointer.mark);
      VG_(umsg)("Pointer %#lx has %smark %s, ", pointer.addr, age, name.text);
   } else {
      VG_(umsg)("Pointer %#lx has no mark, ", pointer.addr);
   }
   VG_(umsg)("and %s be used\n", is_legal ? "may" : "may not");
   print_plain_scene(pointer.addr, &scene);
}
