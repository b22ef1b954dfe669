/* Starts the command, and serves its processes and the signals until it has ended. */
#include "suite/run/command.h"

#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/run/choice.h"
#include "suite/run/collector.h"
#include "suite/run/progress.h"
#include "suite/run/records.h"
#include "suite/run/tracer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* In milliseconds. After the command has ended, a server that it has told to stop may still be
   looking for leaks, and a job in the background may be about to start a checked program. */
enum {
   WAIT_FOR_CHECKED = 10000,
   WAIT_FOR_OTHERS = 1000,
   WAIT_AFTER_SIGNAL = 2000,
   /* timeout(1) sends its signal twice, and that is not the user insisting. */
   PAUSE_BEFORE_INSISTING = 500,
};

static struct {
   pid_t pid;
   long ended_at, interrupted_at; /* 0 until then */
   bool is_stopped, should_stop, is_abandoned;
   bool has_others; /* some process is still traced */
} command;

static long now(void) {
   struct timespec time;
   clock_gettime(CLOCK_MONOTONIC, &time);
   return 1 + time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

/* Returns a descriptor that delivers them. One that was ignored, as under nohup, stays so. */
static int take_signals(sigset_t *first_mask) {
   static const int numbers[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,  SIGUSR1, SIGUSR2, SIGTSTP,
                                 SIGTTIN, SIGTTOU, SIGCHLD, SIGWINCH, SIGPIPE, SIGXFSZ};
   sigset_t taken;
   sigemptyset(&taken);
   for (size_t index = 0; index < COUNT_OF(numbers); index++) {
      struct sigaction action;
      if (sigaction(numbers[index], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
         sigaddset(&taken, numbers[index]);
   }
   sigprocmask(SIG_BLOCK, &taken, first_mask);
   int signals = signalfd(-1, &taken, SFD_NONBLOCK | SFD_CLOEXEC);
   if (signals < 0)
      fail("cannot wait for signals: %s", strerror(errno));
   return signals;
}

/* The child waits at the gate, a pipe, until it is traced. */
static _Noreturn void become_command(char **words, const int gate[2], const sigset_t *mask) {
   char byte = 0;
   close(gate[1]);
   if (read(gate[0], &byte, 1) != 1)
      _exit(STATUS_OF_TROUBLE);
   sigprocmask(SIG_SETMASK, mask, NULL);
   execvp(words[0], words);
   int error = errno;
   dprintf(STDERR_FILENO, "taintcheck: cannot run %s: %s\n", words[0], strerror(error));
   _exit(error == ENOENT ? 127 : 126);
}

static void start_command(char **words, const sigset_t *mask) {
   int gate[2];
   if (pipe2(gate, O_CLOEXEC) != 0 || (command.pid = fork()) < 0)
      fail("cannot start a process: %s", strerror(errno));
   if (command.pid == 0)
      become_command(words, gate, mask);
   if (!trace(command.pid) || write(gate[1], "", 1) != 1)
      fail("cannot follow the command's processes with ptrace: %s.\n"
           "--suite does not work under strace -f, with kernel.yama.ptrace_scope above 1, or in a\n"
           "container that forbids ptrace. Docker allows it with --cap-add=SYS_PTRACE.",
           strerror(errno));
   close(gate[0]);
   close(gate[1]);
}

/* Each running program takes a descriptor. */
static void allow_many_descriptors(void) {
   struct rlimit limit;
   if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
      setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static void handle_processes(void) {
   int status = 0;
   pid_t pid = 0;
   while ((pid = waitpid(-1, &status, WNOHANG | WUNTRACED | __WALL)) > 0) {
      bool is_stopped = handle_status(pid, status);
      if (pid != command.pid || command.ended_at)
         continue;
      command.is_stopped = is_stopped;
      if (!WIFSTOPPED(status)) {
         results.command_status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
         command.ended_at = now();
      }
   }
   command.has_others = pid == 0;
}

/* A signal from the terminal has reached the command by itself. */
static void pass_on(const struct signalfd_siginfo *signal) {
   if (signal->ssi_code != SI_KERNEL && !command.ended_at)
      kill(command.pid, (int)signal->ssi_signo);
}

static void interrupt(int signal) {
   if (command.ended_at ||
       (command.interrupted_at && now() > command.interrupted_at + PAUSE_BEFORE_INSISTING))
      command.is_abandoned = true;
   if (!command.interrupted_at) {
      command.interrupted_at = now();
      results.interruption = signal;
   }
}

static void handle_signals(int signals) {
   struct signalfd_siginfo signal;
   while (read(signals, &signal, sizeof signal) == sizeof signal) {
      int number = (int)signal.ssi_signo;
      if (number == SIGWINCH)
         hide_progress();
      if (number == SIGCHLD || number == SIGWINCH || number == SIGPIPE || number == SIGXFSZ)
         continue;
      pass_on(&signal);
      if (number == SIGTSTP || number == SIGTTIN || number == SIGTTOU)
         command.should_stop = true;
      else if (number != SIGUSR1 && number != SIGUSR2)
         interrupt(number);
   }
   handle_processes();
}

/* At Ctrl-Z the suite stops last, since a traced process gets its signals through the suite. */
static void stop_if_asked(void) {
   if (!command.should_stop || !command.is_stopped)
      return;
   command.should_stop = command.is_stopped = false;
   hide_progress();
   raise(SIGSTOP);
}

static bool is_over(void) {
   if (command.is_abandoned || !command.ended_at)
      return command.is_abandoned;
   long patience = !has_running_programs() ? (command.has_others ? WAIT_FOR_OTHERS : 0)
                   : results.interruption  ? WAIT_AFTER_SIGNAL
                                           : WAIT_FOR_CHECKED;
   return now() >= command.ended_at + patience;
}

void run_command(char **words) {
   enum { TICK = 20 };
   sigset_t first_mask;
   struct pollfd sources[] = {{take_signals(&first_mask), POLLIN, 0},
                              {open_collector(trace), POLLIN, 0}};
   start_command(words, &first_mask);
   allow_many_descriptors();
   open_records();
   while (!is_over()) {
      show_progress();
      poll(sources, COUNT_OF(sources), command.ended_at ? TICK : -1);
      if (sources[0].revents)
         handle_signals(sources[0].fd);
      if (sources[1].revents)
         collect();
      stop_if_asked();
   }
   close_collector();
   explain_choice();
   close_records();
   hide_progress();
}
