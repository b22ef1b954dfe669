/* Runs taintcheck-layout, the helper program that reads DWARF, without the checked program
   noticing. */
#pragma once

#include "pub_tool_basics.h"

/* Looks beside the tool's executable. Call before the program runs. */
void helper_locate(void);
const HChar *helper_path(void);
Bool helper_is_present(void);

/* Whether DEBUGINFOD_URLS named a server when the program started, and it may be asked. */
Bool helper_has_servers(void);

/* After unshare(CLONE_NEWPID), the next child becomes the new namespace's init, and once that has
   exited every fork fails. So the helper must not run before the program has made that child. */
Bool helper_must_wait(void);

typedef struct {
   void *bytes; /* a mapping of the tool's own, not yet checked; NULL after a failure */
   SizeT size;
   const HChar *failure;
} HelperAnswer;

typedef struct {
   Bool variables, inlines, types, all_types;
   Bool fetches; /* the file is given by its build ID, and only its path is wanted */
} HelperQuestion;

HelperAnswer helper_ask(const HChar *file, HelperQuestion wanted);

void helper_release(HelperAnswer *answer);
