/* The suite's command line, and where it runs. */
#pragma once

#include "suite/base/list.h"

typedef struct {
   const char *tool_folder;
   const char *launcher; /* the absolute path of what the user has run */
   const char *folder;   /* the current one, with no link in its path */
   const char *root;     /* the top of the repository that holds it; else the same */
   const char *results;  /* absolute */
   bool merges;          /* --merge, and not --suite */
   int status_of_findings;
   List checked, skipped; /* the values of --check and --skip */
   List tool_flags;       /* the other options, with absolute paths */
   List settled_flags;    /* those with .valgrindrc and VALGRIND_OPTS; see run/tool_flags.h */
   List words;            /* all of the command line after the launcher, less --tool */
   char **operands;       /* the command, or the files to merge */
} Settings;

extern Settings settings;

/* The arguments are the tool's folder, the launcher's path, and then the user's. */
void read_settings(char **arguments);

/* A copy of a flag for the tool that works from any folder. */
char *with_absolute_path(const char *flag);
/* Whether a flag for the tool says where reports go or which children are checked. */
bool is_decided_by_suite(const char *flag);
