/* Uses ptrace to see each execve, since nothing else holds for static programs and emptied
   environments. A process stops only when it forks, execs or gets a signal. One that runs under the
   tool is let go, and asks to be traced again when it calls execve. */
#include "suite/run/tracer.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/project.h"
#include "suite/run/choice.h"
#include "suite/run/collector.h"
#include "suite/run/obstacles.h"
#include "suite/run/program.h"
#include "suite/run/records.h"
#include "suite/run/reproduction.h"
#include "suite/run/restart.h"
#include "suite/run/tool_flags.h"

#include <errno.h>
#include <linux/capability.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* A process on its way from its own program to the tool. */
typedef struct {
   pid_t pid;
   Restart restart;
} Passage;

static List passages;

bool trace(pid_t thread) {
   return ptrace(PTRACE_SEIZE, thread, NULL,
                 PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK | PTRACE_O_TRACECLONE |
                    PTRACE_O_TRACEEXEC) == 0;
}

static Passage *passage_of(pid_t pid) {
   FOR_EACH_ITEM(Passage, passage, passages)
      if (passage->pid == pid)
         return passage;
   return NULL;
}

static void end_passage(Passage *passage) {
   list_remove(&passages, passage);
   free(passage);
}

static void remark_on(RemarkKind kind, const char *program, const char *text) {
   OWNED char *shown = shown_path(program);
   record_remark(kind, shown, text);
}

static char *failure_to_start(int error) {
   return format("the tool cannot be started in its process: %s", strerror(error));
}

/* Returns why it cannot, for the caller to free; or NULL. */
static char *start_tool(Launch *launch, const char *program) {
   ProgramFacts facts = launch->facts.is_loader ? facts_of_program(program) : launch->facts;
   char *obstacle = obstacle_to_checking(launch, facts);
   if (obstacle)
      return obstacle;
   const char *socket_name = socket_name_for(launch);
   if (!socket_name)
      return copy("it has a network and a /tmp of its own, so its reports could not get out");
   List arguments = tool_arguments(launch, socket_name);
   List environment = tool_environment(launch, facts.is_python);
   Passage passage = {.pid = launch->pid};
   if (arrange_restart(&passage.restart, launch->pid, tool_path(), arguments, environment)) {
      list_add(&passages, memcpy(zeroed(sizeof passage), &passage, sizeof passage));
      expect_program(launch->pid, shown_path(program), describe_reproduction(launch, environment));
   } else {
      obstacle = failure_to_start(errno);
   }
   list_clear(&arguments, free);
   list_clear(&environment, free);
   return obstacle;
}

static bool may_trace_privileged_programs(void) {
   struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
   struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {0};
   return syscall(SYS_capget, &header, sets) == 0 && sets[0].effective >> CAP_SYS_PTRACE & 1;
}

/* Whether a native program would not work as usual while it is traced. */
static bool must_let_go(Launch *launch) {
   ProgramFacts facts = launch->facts;
   const char *reason = NULL;
   if (facts.is_privileged && !may_trace_privileged_programs()) {
      /* The kernel has withheld its privileges, so it has to start again. */
      Restart restart;
      if (facts.is_amd64 && read_details(launch))
         arrange_restart(&restart, launch->pid, launch->file, launch->arguments,
                         launch->environment);
      reason = "it gains privileges, which a traced program cannot";
   } else if (facts.sanitizer) {
      reason = "its sanitizer does not work while it is traced";
   } else if (facts.is_tracer) {
      reason = "it traces programs itself, as a debugger does";
   }
   if (reason)
      remark_on(REMARK_UNFOLLOWED, launch->file, reason);
   return reason;
}

/* Returns whether to go on tracing the process. */
static bool handle_new_program(Launch *launch) {
   OWNED char *program = chosen_program(launch);
   if (program) {
      OWNED char *obstacle = start_tool(launch, program);
      if (!obstacle)
         return true;
      remark_on(REMARK_UNCHECKED, program, obstacle);
   }
   return !must_let_go(launch);
}

static void handle_exec(pid_t pid) {
   Passage *passage = passage_of(pid);
   bool stays_traced = !passage;
   if (passage) {
      end_passage(passage);
   } else {
      Launch launch;
      if (open_launch(&launch, pid))
         stays_traced = handle_new_program(&launch);
      else if (errno == EACCES)
         record_remark(REMARK_NOTE, "",
                       "a program ran natively because it could not be identified: its file cannot "
                       "be read, or it ran as another user");
      close_launch(&launch);
   }
   ptrace(stays_traced ? PTRACE_CONT : PTRACE_DETACH, pid, NULL, 0);
}

/* Returns the signal that the process is to get. */
static int handle_signal(pid_t pid, int signal) {
   Passage *passage = signal == SIGTRAP ? passage_of(pid) : NULL;
   int error = passage ? undo_failed_restart(&passage->restart, pid) : 0;
   if (!error)
      return signal;
   OWNED char *reason = failure_to_start(error);
   forget_program(pid, reason);
   end_passage(passage);
   return 0;
}

bool handle_status(pid_t pid, int status) {
   if (!WIFSTOPPED(status)) {
      if (passage_of(pid))
         end_passage(passage_of(pid));
      return false;
   }
   int event = status >> 16;
   if (event == PTRACE_EVENT_EXEC) {
      handle_exec(pid);
      return false;
   }
   /* A stop for job control has to last until SIGCONT. */
   if (event == PTRACE_EVENT_STOP && WSTOPSIG(status) != SIGTRAP)
      return ptrace(PTRACE_LISTEN, pid, NULL, 0) == 0;
   long signal = event ? 0 : handle_signal(pid, WSTOPSIG(status));
   /* This fails for our own child once it has been let go, whose stop is then a real one. */
   return ptrace(PTRACE_CONT, pid, NULL, signal) != 0 && !event;
}
