/* Ties the reading of debug information to the loading of objects. */
#include "core/debuginfo.h"
#include "debuginfo/lines.h"
#include "debuginfo/loading.h"

/* The file may be gone or replaced by the time that a report needs it. The runtime's stay. */
static void read_at_load(Object *object) {
   if (!object->is_runtime)
      debug_info_of(object);
}

void debuginfo_pre_clo_init(void) { VG_(clo_read_inline_info) = True; }

void debuginfo_init(void) {
   helper_locate();
   objects_on_load(read_at_load);
   objects_on_unload(keep_lines);
}
