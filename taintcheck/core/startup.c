/* Calls the tool at four steps of the core's start-up: before it reads the flags, when it looks for
   the program, when it fakes a file of /proc/self, and when it opens the log. */
#include "core/startup.h"

#include "core/errors.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"

CORE_WRAPPED(void, VG_(split_up_argv), (Int argc, HChar **argv));
CORE_WRAPPED(const HChar *, VG_(find_executable), (const HChar *name));
CORE_WRAPPED(Int, VG_(mkstemp), (const HChar *part_of_name, HChar *path));
/* The first two say whether each goes to a descriptor, a file or a socket. */
CORE_WRAPPED(void, VG_(init_log_xml_sinks), (Int log_to, Int xml_to, Int log_fd, Int xml_fd));
CORE_STRING(stand_in_prefix, "proc_");

void WRAP(VG_(split_up_argv))(Int argc, HChar **argv) {
   on_launch(argv);
   REAL(VG_(split_up_argv))(argc, argv);
}

const HChar *WRAP(VG_(find_executable))(const HChar *name) {
   const HChar *path = name == VG_(args_the_exename) ? on_program_search() : NULL;
   return path ? path : REAL(VG_(find_executable))(name);
}

Int WRAP(VG_(mkstemp))(const HChar *part_of_name, HChar *path) {
   Int descriptor = REAL(VG_(mkstemp))(part_of_name, path);
   if (VG_(strncmp)(part_of_name, stand_in_prefix, sizeof stand_in_prefix - 1) == 0)
      on_stand_in_made(descriptor, path);
   return descriptor;
}

void WRAP(VG_(init_log_xml_sinks))(Int log_to, Int xml_to, Int log_fd, Int xml_fd) {
   enum { TO_DESCRIPTOR = 0 };
   expect_of_core(VG_(log_output_sink).fd == 2 && VG_(xml_output_sink).fd == -1, "OutputSink");
   Int channel = on_log_channel();
   if (channel >= 0) {
      /* The core makes a copy for each, out of the program's reach. */
      REAL(VG_(init_log_xml_sinks))(TO_DESCRIPTOR, TO_DESCRIPTOR, channel, channel);
      VG_(close)(channel);
      return;
   }
   Bool has_log = on_log_opening(log_to == TO_DESCRIPTOR ? log_fd : -1);
   REAL(VG_(init_log_xml_sinks))(log_to, xml_to, has_log ? log_fd : -1, xml_fd);
}
