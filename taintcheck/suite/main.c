/* The program behind `taintcheck --suite` and `taintcheck --merge`. It runs a command or reads
   files, merges the reports, and writes the results. */
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/merge/findings.h"
#include "suite/merge/results.h"
#include "suite/merge/xml_files.h"
#include "suite/output/folder.h"
#include "suite/output/text_report.h"
#include "suite/run/choice.h"
#include "suite/run/command.h"
#include "suite/run/tool_flags.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* A file of ours must not take the number of a closed standard stream. The command finds those
   closed again. */
static void fill_standard_streams(void) {
   int descriptor = 0;
   while ((descriptor = open("/", O_PATH | O_CLOEXEC)) >= 0 && descriptor <= STDERR_FILENO)
      continue;
   if (descriptor >= 0)
      close(descriptor);
}

/* Valgrind's launcher has set these, if it was the one that started us. */
static void forget_valgrind(void) {
   if (!getenv("VALGRIND_LAUNCHER"))
      return;
   unsetenv("VALGRIND_LAUNCHER");
   unsetenv("VALGRIND_LIB");
}

/* A shell stops a script only if Ctrl-C has killed the program that it was waiting for. */
static void die_of(int number) {
   sigset_t only;
   sigemptyset(&only);
   sigaddset(&only, number);
   raise(number);
   sigprocmask(SIG_UNBLOCK, &only, NULL);
}

static int status_of_run(bool are_results_written) {
   if (results.command_status)
      return results.command_status;
   if (results.interruption)
      return 128 + results.interruption;
   if (results.findings.count)
      return settings.status_of_findings;
   return results.checked && are_results_written ? 0 : STATUS_OF_TROUBLE;
}

int main(int argc, char **argv) {
   fill_standard_streams();
   forget_valgrind();
   signal(SIGCHLD, SIG_DFL);
   read_settings(argv + (argc > 0));
   if (settings.merges) {
      check_xml_paths(settings.operands);
      prepare_results_folder();
      merge_xml_files(settings.operands);
   } else {
      prepare_choice();
      settle_tool_flags();
      prepare_results_folder();
      run_command(settings.operands);
   }
   results.findings = make_findings();
   bool are_results_written = write_results();
   print_summary();
   int status = status_of_run(are_results_written);
   if (results.interruption == SIGINT && status == 128 + SIGINT)
      die_of(SIGINT);
   return status;
}
