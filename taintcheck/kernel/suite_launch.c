/* Reads the internal flags that `taintcheck --suite` starts the tool with. The core loads the
   program before it parses any flag, so they are taken straight from the arguments. */
#include "kernel/suite_launch.h"

#include "base/beside_tool.h"
#include "base/options.h"
#include "base/suite_protocol.h"
#include "core/startup.h"
#include "core/syscalls.h"
#include "kernel/syscalls.h"
#include "report/text.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vkiscnums.h"

#include <linux/prctl.h>

#define OWNER "taintcheck.suite"

static const HChar *socket_name, *program_file;
static Bool had_preload;
static Int lists_flags;

/* The launcher script starts the suite itself. This is for `valgrind --tool=taintcheck --suite`. */
static void become_suite(HChar **arguments) {
   static HChar path[VKI_PATH_MAX + sizeof SUITE_PROGRAM_NAME] = SUITE_PROGRAM_NAME;
   path_beside_tool(SUITE_PROGRAM_NAME, path);
   SizeT count = 0;
   while (arguments[count])
      count++;
   const HChar **passed = VG_(calloc)(OWNER, count + 3, sizeof *passed);
   passed[0] = path;
   passed[1] = VG_(libdir);
   VG_(memcpy)(passed + 2, arguments, count * sizeof *passed);
   SysRes result = raw_syscall(__NR_execve, (UWord)path, (UWord)passed, (UWord)VG_(client_envp), 0);
   VG_(printf)("taintcheck: cannot start %s: %s.\n", path, VG_(strerror)(sr_Err(result)));
   VG_(exit)(1);
}

/* The program would see a VALGRIND_LIB, so the suite names the folder through our argv[0]. */
static void adopt_folder_of(const HChar *tool) {
   HChar *folder = VG_(strdup)(OWNER, tool), *last_slash = VG_(strrchr)(folder, '/');
   if (last_slash)
      *last_slash = '\0';
   VG_(libdir) = folder;
}

void read_suite_flags(HChar **arguments) {
   for (HChar **next = arguments + 1; *next && **next == '-' && !text_equals(*next, "--"); next++) {
      const HChar *value = NULL;
      if (text_equals(*next, "--suite") || text_equals(*next, "--merge"))
         become_suite(arguments);
      else if ((value = text_after(*next, SUITE_SOCKET_FLAG "=")))
         socket_name = value;
      else if ((value = text_after(*next, SUITE_PROGRAM_FLAG "=")))
         program_file = value;
      else if ((value = text_after(*next, SUITE_NAME_FLAG "=")))
         raw_syscall(__NR_prctl, PR_SET_NAME, (UWord)value, 0, 0);
   }
   options.is_in_suite = socket_name != NULL;
   if (!options.is_in_suite)
      return;
   adopt_folder_of(arguments[0]);
   had_preload = VG_(getenv)("LD_PRELOAD") != NULL;
}

static void parse_nothing(const Flag *flag, const HChar *argument, const HChar *text) {
   (void)flag, (void)argument, (void)text;
}

void suite_flags_register(void) {
   static const Flag flags[] = {
      {SUITE_SOCKET_FLAG, "", parse_nothing, NULL, NULL, False},
      {SUITE_PROGRAM_FLAG, "", parse_nothing, NULL, NULL, False},
      {SUITE_NAME_FLAG, "", parse_nothing, NULL, NULL, False},
      {SUITE_LIST_FLAG, "no|yes", parse_choice, &lists_flags, NULL, False},
   };
   options_add(flags, sizeof flags / sizeof *flags);
}

const HChar *suite_socket(void) { return socket_name; }

const HChar *on_program_search(void) { return program_file; }

void restore_environment(HChar **environment) {
   if (had_preload || !environment)
      return;
   HChar **kept = environment;
   for (HChar **next = environment; *next; next++)
      if (!text_equals(*next, "LD_PRELOAD="))
         *kept++ = *next;
   *kept = NULL;
}

void list_flags_for_suite(void) {
   if (!lists_flags)
      return;
   /* This adds the cache's folder to the flags. */
   if (before_exec)
      before_exec();
   for (Word index = 0; index < VG_(sizeXA)(VG_(args_for_valgrind)); index++) {
      const HChar *flag = *(HChar **)VG_(indexXA)(VG_(args_for_valgrind), index);
      VG_(write)(1, flag, (Int)VG_(strlen)(flag) + 1);
   }
}
