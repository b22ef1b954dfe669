/* What the core needs from its surroundings before the tool has started. */
#include "core/limits.h"
#include "core/memory.h"
#include "marks/address_space.h"
#include "marks/log_writes.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vkiscnums.h"

/* On a full disk the program would find its /proc/self/cmdline empty. */
static void check_room(Int descriptor, const HChar *path) {
   SysRes result = raw_syscall(__NR_pwrite64, descriptor, (UWord) "", 1, 0);
   raw_syscall(__NR_ftruncate, descriptor, 0, 0, 0);
   if (!sr_isError(result))
      return;
   VG_(unlink)(path);
   give_up("a temporary file in %s cannot be written (%s).\n"
           "Make room there, or set TMPDIR to another folder.",
           VG_(tmpdir)(), VG_(strerror)(sr_Err(result)));
}

/* The core cannot start without its temporary files, and would name no cure. */
Int WRAP(vgPlain_mkstemp)(const HChar *part_of_name, HChar *path) {
   Int descriptor = REAL(vgPlain_mkstemp)(part_of_name, path);
   if (VG_(strncmp)(part_of_name, "proc_", 5) != 0)
      return descriptor;
   if (descriptor < 0)
      give_up("no temporary file can be made in %s.\n"
              "Set TMPDIR to a folder that exists and can be written.",
              VG_(tmpdir)());
   check_room(descriptor, path);
   return descriptor;
}

/* With standard error closed, the core would keep its number from the program all the same, and the
   dynamic linker could open no library. */
void WRAP(vgPlain_init_log_xml_sinks)(Int log_to, Int xml_to, Int log_fd, Int xml_fd) {
   struct vg_stat status;
   if (log_to == SINK_IS_DESCRIPTOR && log_fd == 2 && VG_(fstat)(log_fd, &status) != 0)
      log_fd = -1;
   log_writes_init();
   REAL(vgPlain_init_log_xml_sinks)(log_to, xml_to, log_fd, xml_fd);
}
