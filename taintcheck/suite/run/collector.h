/* The suite's end of the sockets to the checked programs; see base/suite_protocol.h. */
#pragma once

#include "suite/run/launch.h"

/* `trace` attaches to a thread that is about to call execve, and says whether it could. Returns a
   descriptor that is readable when collect has work. */
int open_collector(bool (*trace)(pid_t thread));
void collect(void);
/* Takes what is still waiting, and ends the records of the programs that are still running. */
void close_collector(void);

/* The name by which the process can reach the suite, or NULL if it cannot. */
const char *socket_name_for(const Launch *launch);
/* The tool is about to start in the process. This takes the strings over. */
void expect_program(pid_t pid, char *program, char *reproduction);
/* It will not after all. */
void forget_program(pid_t pid, const char *reason);
/* Whether any checked program is starting or running. */
bool has_running_programs(void);
