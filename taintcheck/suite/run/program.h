/* What an executable file shows about how it must be run. */
#pragma once

#include <stdbool.h>

typedef struct {
   bool is_amd64;
   bool is_static;
   bool is_loader; /* ld.so, which runs the program that its arguments name */
   bool is_python;
   bool is_privileged;    /* it is set-user-ID or set-group-ID, or has capabilities */
   bool is_tracer;        /* it calls ptrace, as a debugger does */
   const char *sanitizer; /* that it was built with, and that cannot run under Valgrind; or NULL */
} ProgramFacts;

/* Each file is read once. One that cannot be read has no facts. */
ProgramFacts facts_of_program(const char *path);
