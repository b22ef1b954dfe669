/* Runs the DWARF helper, taintcheck-layout, through a go-between process that hides it from the
   program. The go-between is a clone that shares our memory, but not our descriptors, and has no
   exit signal. The pipe exists only there, the helper's SIGCHLD goes there, and a plain wait() in
   the program does not see such a child. The calling thread sleeps meanwhile and holds the core's
   lock, so the go-between may use the core. */
#include "objects/dwarf/helper.h"

#include "amd64/host.h"
#include "base/beside_tool.h"
#include "base/confinement.h"
#include "core/debuginfo.h"
#include "core/tuning.h"
#include "core/versions.h"
#include "objects/dwarf/table.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

#define HELPER_NAME "taintcheck-layout"

enum { SYSCALL_CLOSE_RANGE = 436, MAY_EXECUTE = 1 };
enum { STACK_SIZE = 64 * 1024 };

typedef struct {
   const HChar *arguments[10];
   Int pipe[2];
   HelperAnswer answer;
} Errand;

static HChar path[VKI_PATH_MAX + sizeof HELPER_NAME] = HELPER_NAME;
static Bool is_present;
/* The helper's environment is empty unless it may ask debuginfod servers. It then needs the user's,
   for the many settings of debuginfod, proxies and TLS. */
static const HChar *no_settings[] = {NULL};
static const HChar **environment = no_settings;

static Int wait_for(Word process) {
   Int status = 0;
   while (system_call(__NR_wait4, process, (UWord)&status, __VKI_WALL, 0) == -VKI_EINTR)
      continue;
   return status;
}

/* The pipe has descriptors 0 and 1. If 0 or 2 were left closed, a file that the helper opens would
   take that number, and its libraries would print their messages into it. */
static void become_helper(void *context) {
   const Errand *errand = context;
   system_call(__NR_close, errand->pipe[0], 0, 0, 0);
   /* A chroot may have no /dev. */
   if (system_call(__NR_open, (UWord) "/dev/null", VKI_O_RDWR, 0, 0) < 0)
      system_call(__NR_open, (UWord) "/", VKI_O_RDONLY, 0, 0);
   system_call(__NR_dup2, 0, 2, 0, 0);
   system_call(__NR_execve, (UWord)path, (UWord)errand->arguments, (UWord)environment, 0);
}

static Bool read_exactly(Int descriptor, void *buffer, SizeT size) {
   for (SizeT done = 0; done < size;) {
      Word count = system_call(__NR_read, descriptor, (UWord)buffer + done, size - done, 0);
      if (count <= 0)
         return False;
      done += count;
   }
   return True;
}

/* Returns why it failed, or NULL. */
static const HChar *receive(Int descriptor, HelperAnswer *answer) {
   TableHeader header;
   if (!read_exactly(descriptor, &header, sizeof header))
      return HELPER_NAME " gave no answer";
   SizeT size = table_size(&header);
   if (size == 0)
      return HELPER_NAME " is from another version of the tool";
   SysRes mapping = map_tool_memory(size);
   if (sr_isError(mapping))
      return "there is no memory for it";
   TableHeader *bytes = (TableHeader *)sr_Res(mapping);
   *bytes = header;
   answer->bytes = bytes;
   answer->size = size;
   if (!read_exactly(descriptor, bytes + 1, size - sizeof header))
      return HELPER_NAME " gave half an answer";
   return NULL;
}

static void close_every_descriptor(void) {
   if (system_call(SYSCALL_CLOSE_RANGE, 0, ~0U, 0, 0) == 0)
      return;
   /* Linux before 5.9 has no close_range. The helper may inherit the higher descriptors, as it
      touches none of them. */
   for (Int descriptor = 0; descriptor < 16; descriptor++)
      system_call(__NR_close, descriptor, 0, 0, 0);
}

static Bool has_started(Word process, Errand *errand) {
   if (process == -VKI_EAGAIN)
      errand->answer.failure = HELPER_NAME " needs two more processes than ulimit -u allows";
   return process > 0;
}

static void go_between(void *context) {
   Errand *errand = context;
   static _Alignas(16) UChar stack[VKI_PAGE_SIZE];
   close_every_descriptor();
   if (system_call(__NR_pipe, (UWord)errand->pipe, 0, 0, 0) < 0)
      return;
   Word helper = run_in_clone(become_helper, errand, (Addr)stack + sizeof stack, VKI_SIGCHLD);
   if (!has_started(helper, errand))
      return;
   system_call(__NR_close, errand->pipe[1], 0, 0, 0);
   const HChar *failure = receive(errand->pipe[0], &errand->answer);
   system_call(__NR_close, errand->pipe[0], 0, 0, 0);

   Int status = wait_for(helper);
   if (failure && status == STATUS_AFTER_JOB << 8)
      return;
   errand->answer.failure = failure && (status & 0x7f) ? HELPER_NAME " was killed" : failure;
}

HelperAnswer helper_ask(const HChar *file, HelperQuestion wanted) {
   static _Alignas(16) UChar stack[STACK_SIZE];
   if (program_filters_calls)
      return (HelperAnswer){.failure =
                               "the program's seccomp filter may forbid starting " HELPER_NAME};
   Errand errand = {.arguments = {path}, .answer.failure = HELPER_NAME " could not be started"};
   const HChar **argument = &errand.arguments[1];
   if (!wanted.variables)
      *argument++ = "--no-variables";
   if (!wanted.inlines)
      *argument++ = "--no-inlines";
   if (wanted.types)
      *argument++ = "--types";
   if (wanted.all_types)
      *argument++ = "--all-types";
   if (wanted.fetches)
      *argument++ = "--fetch";
   if (VG_(clo_extra_debuginfo_path)) {
      *argument++ = "--debug-path";
      *argument++ = VG_(clo_extra_debuginfo_path);
   }
   *argument = file;

   /* The core's signal handlers must not run in a clone. */
   ULong all = ~0ULL, before = 0;
   system_call(__NR_rt_sigprocmask, VKI_SIG_SETMASK, (UWord)&all, (UWord)&before, sizeof all);
   Word process = run_in_clone(go_between, &errand, (Addr)stack + sizeof stack, 0);
   if (has_started(process, &errand))
      wait_for(process);
   system_call(__NR_rt_sigprocmask, VKI_SIG_SETMASK, (UWord)&before, 0, sizeof before);

   if (errand.answer.failure)
      helper_release(&errand.answer);
   return errand.answer;
}

void helper_release(HelperAnswer *answer) {
   if (answer->bytes)
      VG_(am_munmap_valgrind)((Addr)answer->bytes, VG_PGROUNDUP(answer->size));
   answer->bytes = NULL;
}

/* A copy, since the program may change its environment. The LD_ variables are left out, as they are
   meant for the program alone. */
static void copy_environment(void) {
   SizeT count = 0;
   while (VG_(client_envp)[count])
      count++;
   const HChar **next = environment =
      VG_(calloc)("debuginfo.environment", count + 1, sizeof *environment);
   for (HChar **setting = VG_(client_envp); *setting; setting++)
      if (VG_(strncmp)(*setting, "LD_", 3) != 0)
         *next++ = VG_(strdup)("debuginfo.environment", *setting);
}

Bool helper_has_servers(void) { return environment != no_settings; }

void helper_locate(void) {
   const HChar *servers = VG_(getenv)("DEBUGINFOD_URLS");
   if (servers && *servers && core_allows_debuginfod())
      copy_environment();
   is_present = path_beside_tool(HELPER_NAME, path) &&
                system_call(__NR_access, (UWord)path, MAY_EXECUTE, 0, 0) == 0;
}

const HChar *helper_path(void) { return path; }

Bool helper_is_present(void) { return is_present; }

/* Whether the PID namespace for this thread's children has no process yet. On older kernels the
   link of an empty namespace cannot be read; newer ones can be asked for its process 1. */
Bool helper_must_wait(void) {
   enum { NS_GET_PID_FROM_PIDNS = 0x8004B706 };
   static const HChar link[] = "/proc/thread-self/ns/pid_for_children";
   HChar target[64] = "", own[64] = "";
   if (program_filters_calls)
      return False;
   if (VG_(readlink)(link, target, sizeof target - 1) < 0)
      return system_call(__NR_lstat, (UWord)link, (UWord)(&(struct vki_stat){0}), 0, 0) == 0;
   VG_(readlink)("/proc/thread-self/ns/pid", own, sizeof own - 1);
   Int namespace = VG_(strcmp)(target, own) != 0 ? VG_(fd_open)(link, VKI_O_RDONLY, 0) : -1;
   if (namespace < 0)
      return False;
   Bool is_empty = system_call(__NR_ioctl, namespace, NS_GET_PID_FROM_PIDNS, 1, 0) == -VKI_ESRCH;
   VG_(close)(namespace);
   return is_empty;
}
