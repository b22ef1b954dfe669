/* Refuses to start where the program would go unchecked or misbehave. */
#include "core/startup.h"
#include "base/give_up.h"
#include "core/syscalls.h"
#include "kernel/suite_launch.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

/* A descriptor, or -1. */
static Int open_in_tool_folder(const HChar *name) {
   HChar path[VKI_PATH_MAX];
   VG_(snprintf)(path, sizeof path, "%s/%s", VG_(libdir), name);
   return VG_(fd_open)(path, VKI_O_RDONLY, 0);
}

/* With too few descriptors, the core fails an assertion, or the dynamic linker ends the run with no
   message. */
static void check_descriptor_limit(void) {
   enum { STREAMS_AND_A_LIBRARY = 4, FEWEST = CORE_DESCRIPTORS + STREAMS_AND_A_LIBRARY };
   struct vki_rlimit limit;
   if (VG_(getrlimit)(VKI_RLIMIT_NOFILE, &limit) != 0 || limit.rlim_max >= FEWEST)
      return;
   VG_(printf)("taintcheck: the limit on open files is %lu, ", limit.rlim_max);
   VG_(printf)("and Valgrind takes %d for itself.\n", CORE_DESCRIPTORS);
   VG_(printf)("Raise 'ulimit -n' to %d at the least.\n", FEWEST);
   VG_(exit)(1);
}

static void check_folder_name(void) {
   if (!VG_(strpbrk)(VG_(libdir), " :"))
      return;
   VG_(printf)("taintcheck: LD_PRELOAD cannot name the folder '%s', ", VG_(libdir));
   VG_(printf)("because it splits at spaces and colons.\n");
   VG_(printf)("Set VALGRIND_LIB to a link to that folder with neither in its path; or, with the ");
   VG_(printf)("launcher, set XDG_CACHE_HOME to such a folder that you can write to.\n");
   VG_(exit)(1);
}

/* The core is linked into the tool, but its preload and data files are the installed Valgrind's.
   The tool folder has a link to that Valgrind's pkg-config file, which names its version. */
static void check_valgrind_version(void) {
   static const HChar key[] = "\nVersion: ";
   HChar text[4096];
   Int file = open_in_tool_folder("taintcheck-valgrind.pc");
   if (file < 0)
      return;
   Int length = VG_(read)(file, text, sizeof text - 1);
   VG_(close)(file);
   text[length > 0 ? length : 0] = '\0';

   HChar *version = VG_(strstr)(text, key);
   if (!version)
      return;
   version += sizeof key - 1;
   version[VG_(strcspn)(version, " \n")] = '\0';
   if (VG_(strcmp)(version, BUILT_FOR_VALGRIND) == 0)
      return;
   VG_(printf)("taintcheck: built for Valgrind %s, ", BUILT_FOR_VALGRIND);
   VG_(printf)("but Valgrind %s is installed.\n", version);
   VG_(printf)("Rebuild it: ./configure && make clean && make && make install\n");
   VG_(exit)(1);
}

/* The core silently runs without a preload that is missing, and no heap block would get a mark. */
static void check_preload(void) {
   static const HChar name[] = "vgpreload_taintcheck-amd64-linux.so";
   Int file = open_in_tool_folder(name);
   if (file < 0) {
      VG_(printf)("taintcheck: cannot read %s/%s. Install taintcheck again.\n", VG_(libdir), name);
      VG_(exit)(1);
   }
   VG_(close)(file);
}

/* The core fakes /proc/self/cmdline and others with temporary files. On a full disk the program
   would find them empty. */
void on_stand_in_made(Int descriptor, const HChar *path) {
   if (descriptor < 0)
      give_up("no temporary file can be made in %s.\n"
              "Set TMPDIR to a folder that exists and can be written.",
              VG_(tmpdir)());
   SysRes result = raw_syscall(__NR_pwrite64, descriptor, (UWord) "", 1, 0);
   raw_syscall(__NR_ftruncate, descriptor, 0, 0, 0);
   if (!sr_isError(result))
      return;
   VG_(unlink)(path);
   give_up("a temporary file in %s cannot be written (%s).\n"
           "Make room there, or set TMPDIR to another folder.",
           VG_(tmpdir)(), VG_(strerror)(sr_Err(result)));
}

void on_launch(HChar **arguments) {
   read_suite_flags(arguments);
   check_descriptor_limit();
   check_folder_name();
   check_valgrind_version();
   check_preload();
}
