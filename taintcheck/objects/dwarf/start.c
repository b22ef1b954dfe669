/* Sets up the reading of debug information as objects are loaded. */
#include "base/options.h"
#include "core/debuginfo.h"
#include "core/frame_tables.h"
#include "core/unwinding.h"
#include "core/versions.h"
#include "objects/debug_file.h"
#include "objects/dwarf/helper.h"
#include "objects/dwarf/lines.h"
#include "objects/dwarf/loading.h"
#include "objects/dwarf/unloaded.h"
#include "objects/unwind.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcproc.h"

/* Reads it now, since the file may be gone or replaced by the time that a report needs it. The C
   library and ld.so stay put, so they can wait. */
static void read_at_load(Object *object) {
   if (!object->is_runtime)
      debug_info_of(object);
}

/* If the object is loaded again, the core will have a new and empty table of lines for it. */
static void forget_given_lines(Object *object) {
   if (object->debug_info)
      object->debug_info->has_given_lines = False;
}

/* ld.so's string functions are named only in its debug file, and the core needs the names to
   replace them. */
static void read_loader_symbols(Object *object) {
   static const HChar loader[] = "ld-linux-x86-64.so.2";
   if (VG_(strcmp)(object->soname, loader) != 0)
      return;
   for (const DebugInfo *info = VG_(next_DebugInfo)(NULL); info; info = VG_(next_DebugInfo)(info)) {
      const HChar *soname = VG_(DebugInfo_get_soname)(info);
      if (soname && VG_(strcmp)(soname, loader) == 0)
         read_debug_file_now(info);
   }
}

void debuginfo_pre_clo_init(void) { VG_(clo_read_inline_info) = True; }

static Bool step_before_core(UnwindRegisters *frame, Addr low, Addr high, Bool *is_for_core) {
   if (step_to_caller(frame, low, high, is_for_core))
      return True;
   if (*is_for_core)
      read_frame_table_now(frame->ip);
   return False;
}

void debuginfo_init(void) {
   puts_off_frame_tables = options.fast_paths != FAST_PATHS_NONE;
   step_by_own_rules = puts_off_frame_tables ? step_before_core : NULL;
   helper_locate();
   VG_(atfork)(NULL, NULL, read_what_was_put_off);
   objects_on_load(read_at_load);
   objects_on_load(read_loader_symbols);
   if (helper_has_servers())
      fetch_debug_file = ask_servers_for;
   keep_names_init();
   objects_on_unload(forget_given_lines);
}
