/* A process whose execve has just succeeded, and which has yet to run an instruction. */
#pragma once

#include "suite/base/list.h"
#include "suite/run/program.h"

#include <sys/types.h>

typedef struct {
   pid_t pid;
   char link[32]; /* /proc/PID/exe */
   char *file;    /* its real path. For a script, this is the interpreter */
   ProgramFacts facts;

   /* These are set by read_details. */
   List arguments, environment;
   char *started_as; /* the path that was given to execve */
   char *folder;     /* the current one */
   char *storage[2];
} Launch;

/* Each returns false, with errno set, if the process cannot be looked at. */
bool open_launch(Launch *launch, pid_t pid);
bool read_details(Launch *launch);
void close_launch(Launch *launch);

/* Whether the program is one of Valgrind's tools, such as Memcheck. */
bool is_valgrind(const Launch *launch);

/* The value of a variable in an environment, or NULL. */
const char *value_in(char *const *environment, const char *name);
/* A path by which the suite reaches what the process calls `path`, for the caller to free. */
char *path_as_seen_by(const Launch *launch, const char *path);
